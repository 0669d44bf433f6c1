import type { Role } from "./worker.ts";

/** The part of a worker's global scope, or of a Worker, through which messages pass. */
export interface Port<In, Out> {
  onmessage: ((event: { data: In }) => void) | null;
  postMessage(message: Out): void;
}

/** A worker, seen from the thread that started it. */
export type Thread<Request, Reply> = Port<Reply, Request> & Pick<Worker, "terminate" | "onerror">;

/** Starts a worker. The installed command is a bundle of JavaScript files, so the extension follows this file's. */
export function startThread<Request, Reply>(role: Role): Thread<Request, Reply> {
  const url = new URL(`./worker${import.meta.url.slice(-3)}`, import.meta.url);
  return new Worker(url, { type: "module", name: role }) as unknown as Thread<Request, Reply>;
}

/** Inside a worker: the port to the thread that started it. */
export function parentPort<Request, Reply>(): Port<Request, Reply> {
  return self as unknown as Port<Request, Reply>;
}
