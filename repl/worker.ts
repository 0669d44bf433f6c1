// The entry point of every worker thread. Its name says what it is for.
import { parentPort, type Role } from "./threads/thread.ts";

const ROLES: Record<Role, () => Promise<{ serve(): void }>> = {
  repl: () => import("./prompt/evaluator.ts"),
  helper: () => import("./threads/helper.ts"),
  listener: () => import("./threads/listener.ts"),
  batch: () => import("./batch/worker.ts"),
};

// A message that comes while the role is being loaded would be lost, so it is held until then.
const port = parentPort<unknown, never>();
const early: { data: unknown }[] = [];
port.onmessage = (event) => early.push(event);
(await ROLES[self.name as Role]()).serve();
for (const event of early) port.onmessage(event);
