// The entry of the page's worker. Older browsers lack the same methods as Node 20.
import "./polyfills.ts";
import "../../repl/web/worker.ts";
