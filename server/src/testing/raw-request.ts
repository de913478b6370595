import { type IncomingHttpHeaders, type RequestOptions, request } from "node:http";
import { text } from "node:stream/consumers";

/** Unlike `fetch`, sends any `Host` header and any `path` just as given, and follows no redirect. */
export function rawRequest(url: string, options: RequestOptions = {}) {
  return new Promise<{ status: number | undefined; headers: IncomingHttpHeaders; text: string }>((resolve, reject) => {
    request(url, options, (response) => {
      text(response).then(
        (body) => resolve({ status: response.statusCode, headers: response.headers, text: body }),
        reject,
      );
    })
      .on("error", reject)
      .end();
  });
}
