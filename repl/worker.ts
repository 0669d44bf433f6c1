// The entry point of every worker thread. Its name says what it is for.
import type { Role } from "./threads/thread.ts";

const ROLES: Record<Role, () => Promise<{ serve(): void }>> = {
  repl: () => import("./prompt/evaluator.ts"),
  helper: () => import("./threads/helper.ts"),
  batch: () => import("./batch/worker.ts"),
};

(await ROLES[self.name as Role]()).serve();
