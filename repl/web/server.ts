// `ctp web`: serves the files of the page. All the computing is done in the browser.
import { extname, join } from "node:path";
import { InputError } from "../../lib/errors.ts";
import { installedFile } from "../installation.ts";
import { printLine } from "../io/terminal.ts";

const LOOPBACK = "127.0.0.1";
const DEFAULT_PORT = 8343;

const CONTENT_TYPES: Readonly<Record<string, string>> = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".css": "text/css; charset=utf-8",
  ".json": "application/json",
  ".woff2": "font/woff2",
};

/** The first two let the page share memory with its worker, so that Stop can keep the variables of the REPL. */
const HEADERS = {
  "cross-origin-opener-policy": "same-origin",
  "cross-origin-embedder-policy": "require-corp",
  "x-content-type-options": "nosniff",
  "cache-control": "no-cache",
};

/** The files in a folder and below it, each under its path in a URL. No other file is ever served. */
function filesIn(folder: string, prefix = ""): [string, string][] {
  return [...Deno.readDirSync(folder)].flatMap(({ name, isDirectory }): [string, string][] =>
    isDirectory ? filesIn(join(folder, name), `${prefix}/${name}`) : [[`${prefix}/${name}`, join(folder, name)]]
  );
}

async function respond(request: Request, files: ReadonlyMap<string, string>): Promise<Response> {
  if (request.method !== "GET" && request.method !== "HEAD") return new Response(null, { status: 405 });
  const { pathname } = new URL(request.url);
  const file = files.get(pathname === "/" ? "/index.html" : pathname);
  if (!file) return new Response("not found\n", { status: 404 });
  const type = CONTENT_TYPES[extname(file)] ?? "text/plain; charset=utf-8";
  return new Response(await Deno.readFile(file), { headers: { ...HEADERS, "content-type": type } });
}

/** A server on a port of the loopback address, or undefined if that port is taken. */
function listen(port: number, files: ReadonlyMap<string, string>): Deno.HttpServer<Deno.NetAddr> | undefined {
  try {
    return Deno.serve({ hostname: LOOPBACK, port, onListen: () => {} }, (request) => respond(request, files));
  } catch (error) {
    if (error instanceof Deno.errors.AddrInUse) return undefined;
    if (error instanceof Deno.errors.PermissionDenied) throw new InputError(`port ${port} is not open to this user`);
    if (!(error instanceof Deno.errors.NotCapable)) throw error;
    throw new InputError(
      `this installation may not listen on ${LOOPBACK}: allow that when a terminal asks, or run deno task web in the checkout`,
    );
  }
}

/** Serves the page until the process is ended. */
export async function webCommand(port: number | undefined): Promise<void> {
  const files = new Map(filesIn(installedFile("dist/web")));
  const server = listen(port ?? DEFAULT_PORT, files) ?? (port === undefined ? listen(0, files) : undefined);
  if (!server) throw new InputError(`port ${port} is in use`);
  printLine(`ctp is at http://${LOOPBACK}:${server.addr.port}/ until you press Ctrl-C.`);
  await server.finished;
}
