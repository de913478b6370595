import { createHash, randomBytes } from "node:crypto";

/** 192 random bits, safe in a URL, a cookie and a header. */
export function newSecret(): string {
  return randomBytes(24).toString("base64url");
}

/** What is stored in place of a random secret. It has too many bits to be guessed, so a fast hash will do. */
export function digestOf(secret: string): string {
  return createHash("sha256").update(secret).digest("hex");
}
