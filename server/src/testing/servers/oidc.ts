import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import Provider from "oidc-provider";

/** The claims of each account, by its `sub`. A test may change them between sign-ins. */
export type Accounts = Record<string, { preferred_username?: string; email?: string; groups?: string[] }>;

export const OIDC_CLIENT = { clientId: "treeline", clientSecret: "s3cret with/odd:chars" };

/** A real OpenID provider on loopback that insists on PKCE. Its sign-in page is one link for each account. */
export async function startOidcProvider(accounts: Accounts) {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const issuer = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;

  /** The provider answers from here on. It has to know the callback, whose port is chosen after its own. */
  function register(callback: string): void {
    const provider = new Provider(issuer, {
      clients: [
        { client_id: OIDC_CLIENT.clientId, client_secret: OIDC_CLIENT.clientSecret, redirect_uris: [callback] },
      ],
      claims: { profile: ["preferred_username", "groups"], email: ["email"] },
      pkce: { required: () => true },
      features: { devInteractions: { enabled: false } },
      cookies: { keys: ["test"] },
      ttl: { AccessToken: 600, Grant: 600, IdToken: 600, Interaction: 600, Session: 600 },
      findAccount: (_: unknown, sub: string) => ({ accountId: sub, claims: () => ({ sub, ...accounts[sub] }) }),
    });
    const answer = provider.callback();
    server.on("request", async (request, response) => {
      const { pathname, searchParams } = new URL(request.url!, issuer);
      if (!pathname.startsWith("/interaction/")) return answer(request, response);
      const accountId = searchParams.get("as");
      if (accountId === null) {
        const links = Object.keys(accounts).map((sub) => `<a href="?as=${sub}">${sub}</a>`);
        return response.setHeader("content-type", "text/html").end(links.join(" "));
      }
      if (!(accountId in accounts)) return provider.interactionFinished(request, response, { error: "access_denied" });
      const grant = new provider.Grant({ accountId, clientId: OIDC_CLIENT.clientId });
      grant.addOIDCScope("openid profile email");
      await provider.interactionFinished(request, response, {
        login: { accountId },
        consent: { grantId: await grant.save() },
      });
    });
  }

  return {
    issuer,
    register,
    stop() {
      server.close();
      server.closeAllConnections();
    },
  };
}
