/** What a worker can be started for. */
export type Role = "repl" | "batch" | "helper" | "listener";

/** The part of a worker's global scope, or of a Worker, through which messages pass. */
export interface Port<In, Out> {
  onmessage: ((event: { data: In }) => void) | null;
  postMessage(message: Out): void;
}

/** A worker, seen from the thread that started it. */
export type Thread<Request, Reply> = Port<Reply, Request> & Pick<Worker, "terminate" | "onerror">;

/** Starts a worker. */
export function startThread<Request, Reply>(role: Role): Thread<Request, Reply> {
  return new Worker(new URL("../worker.ts", import.meta.url), { type: "module", name: role }) as unknown as Thread<
    Request,
    Reply
  >;
}

/** Inside a worker: the port to the thread that started it. */
export function parentPort<Request, Reply>(): Port<Request, Reply> {
  return self as unknown as Port<Request, Reply>;
}
