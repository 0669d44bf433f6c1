// The entry point of every worker thread. Its name says what it is for.

/** What a worker can be started for. */
export type Role = "repl" | "batch" | "search";

const ROLES: Record<Role, () => Promise<{ serve(): void }>> = {
  repl: () => import("./repl_worker.ts"),
  search: () => import("./search_threads.ts"),
  batch: () => import("./batch/worker.ts"),
};

(await ROLES[self.name as Role]()).serve();
