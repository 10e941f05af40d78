import { once } from "node:events";
import { createServer, type IncomingMessage, type Server, type ServerResponse, STATUS_CODES } from "node:http";
import type { AddressInfo } from "node:net";
import { extname } from "node:path";
import { InputError } from "../../../common/errors.js";
import { CONTENT_SECURITY_POLICY } from "../../web/security.js";
import { errorCode } from "../errors.js";

/** All that there is to serve, by the path of its URL without the first slash. A request never reaches the disk. */
export type Site = ReadonlyMap<string, Uint8Array>;

const LOOPBACK = "127.0.0.1";
/** Any other host name means DNS rebinding: a web site is trying to read the input. */
const OWN_HOST = /^(127\.0\.0\.1|localhost)(:\d+)?$/i;

const TYPES: Readonly<Record<string, string>> = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".css": "text/css; charset=utf-8",
  ".txt": "text/plain; charset=utf-8",
  ".json": "application/json",
  ".svg": "image/svg+xml",
};

const HEADERS = {
  "Content-Security-Policy": `${CONTENT_SECURITY_POLICY}; frame-ancestors 'none'`,
  "Cross-Origin-Resource-Policy": "same-origin",
  "X-Content-Type-Options": "nosniff",
  // The next run may serve another input at the same address.
  "Cache-Control": "no-store",
  Allow: "GET, HEAD",
};

/** Port 0 is any that is free. */
export async function serve(site: Site, port: number): Promise<{ url: string; server: Server }> {
  const server = createServer((request, response) => answer(site, request, response));
  try {
    await once(server.listen(port, LOOPBACK), "listening");
  } catch (error) {
    const reason = errorCode(error) === "EADDRINUSE" ? "it is in use" : (error as Error).message;
    throw new InputError(`cannot listen on port ${port}: ${reason}. Choose another with --listen`);
  }
  return { url: `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/`, server };
}

function answer(site: Site, { method, headers, url = "" }: IncomingMessage, response: ServerResponse): void {
  const name = url.split("?")[0].slice(1) || "index.html";
  const body = site.get(name);
  if (!OWN_HOST.test(headers.host ?? "")) refuse(response, 403);
  else if (method !== "GET" && method !== "HEAD") refuse(response, 405);
  else if (!body) refuse(response, 404);
  else send(response, 200, TYPES[extname(name)] ?? "application/octet-stream", body);
}

function refuse(response: ServerResponse, status: number): void {
  send(response, status, TYPES[".txt"], Buffer.from(`${STATUS_CODES[status]}\n`));
}

/** Node leaves the body out of the answer to HEAD. */
function send(response: ServerResponse, status: number, type: string, body: Uint8Array): void {
  response.writeHead(status, { ...HEADERS, "Content-Type": type, "Content-Length": body.length }).end(body);
}
