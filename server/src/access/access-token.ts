import { createHash, randomBytes, timingSafeEqual } from "node:crypto";
import type { IncomingHttpHeaders } from "node:http";
import { fastifyCookie } from "@fastify/cookie";
import type { State } from "../state/state.ts";
import type { Site } from "./site.ts";

const COOKIE_SECONDS = 365 * 24 * 60 * 60;

/** The secret that opens a server which other machines can reach. It is made once and kept in the state. */
export class AccessToken {
  readonly secret: string;
  readonly #digest: Buffer;
  /** Browsers share cookies between ports, so servers with different tokens need different names. */
  readonly #cookieName: string;

  static async load(state: State): Promise<AccessToken> {
    return new AccessToken(await state.setting("access_token", () => randomBytes(24).toString("base64url")));
  }

  private constructor(secret: string) {
    this.secret = secret;
    this.#digest = digestOf(secret);
    this.#cookieName = `treeline-${this.#digest.toString("hex", 0, 4)}`;
  }

  matches(text: string | undefined): boolean {
    return text !== undefined && timingSafeEqual(digestOf(text), this.#digest);
  }

  isCarriedBy({ authorization = "", cookie = "" }: IncomingHttpHeaders): boolean {
    const bearer = /^Bearer +(\S+)$/i.exec(authorization)?.[1];
    return this.matches(bearer) || this.matches(fastifyCookie.parse(cookie)[this.#cookieName]);
  }

  /** A `Set-Cookie` value. It is `Lax` so that a deep link in a mail or a chat opens. */
  cookieFor(site: Site): string {
    return fastifyCookie.serialize(this.#cookieName, this.secret, {
      path: site.basePath || "/",
      httpOnly: true,
      sameSite: "lax",
      secure: site.publicOrigin?.startsWith("https:") ?? false,
      maxAge: COOKIE_SECONDS,
    });
  }
}

/** A link carries the token in its query. Everything else in the address is kept byte for byte. */
export function withoutToken(url: string): string {
  const [path = "", ...query] = url.split("?");
  const fields = query.join("?").split("&");
  const kept = fields.filter((field) => field !== "" && !field.startsWith("token="));
  return kept.length === 0 ? path : `${path}?${kept.join("&")}`;
}

function digestOf(text: string): Buffer {
  return createHash("sha256").update(text).digest();
}
