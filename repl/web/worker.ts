// The Web Worker in which the page computes.
import { describeError, Located } from "../../dsl/errors.ts";
import { helpText, helpTopic } from "../../dsl/help.ts";
import { useHost } from "../../dsl/input/host.ts";
import { Interpreter } from "../../dsl/interpreter.ts";
import { WHOLE_LIBRARY } from "../../dsl/library.ts";
import { isUnfinished } from "../../dsl/parse.ts";
import type { ContextOptions } from "../../lib/context.ts";
import { Interrupted } from "../../lib/errors.ts";
import { StageClock } from "../io/time_left.ts";
import type { Port } from "../threads/thread.ts";
import type { Answer, Interim, Notice, PageQuestion, PageReport, PageRequest } from "./messages.ts";
import { certificateForPage, reportForPage } from "./reports.ts";

/** Progress is sent this often, in milliseconds. */
const PROGRESS_INTERVAL = 100;

/** The part of XMLHttpRequest that is used. The library is synchronous, so it cannot wait for `fetch`. */
declare const XMLHttpRequest: new () => {
  responseType: string;
  readonly status: number;
  readonly response: ArrayBuffer;
  open(method: string, url: string, isAsynchronous: boolean): void;
  send(): void;
};

function hasNoFiles(): never {
  throw new Error("a web page has no files");
}

function download(name: string): Uint8Array {
  const request = new XMLHttpRequest();
  request.open("GET", `data/${name}`, false);
  request.responseType = "arraybuffer";
  request.send();
  return request.status === 200 ? new Uint8Array(request.response) : hasNoFiles();
}

useHost({
  readFile: hasNoFiles,
  readStandardInput: hasNoFiles,
  writeFile: hasNoFiles,
  readShipped: download,
  realPath: (path) => path,
  besideScript: (_script, path) => path,
  variable: () => undefined,
  gunzip: hasNoFiles,
});

const port = self as unknown as Port<PageRequest, Notice | Interim | Answer>;
const clock = new StageClock();
let interrupt: Int32Array | undefined;
let nextProgress = 0;

const OPTIONS: ContextOptions = {
  cancelled: () => interrupt !== undefined && Atomics.load(interrupt, 0) === 1,
  progress(stage, fraction) {
    const now = Date.now();
    clock.note(now / 1000, stage, fraction);
    if (now < nextProgress) return;
    nextProgress = now + PROGRESS_INTERVAL;
    port.postMessage({ kind: "progress", text: clock.text(fraction), fraction });
  },
};

/** A script may print without end, and the page shows no more than this many lines of one run. */
const MOST_LINES = 5000;
let lines = 0;

function say(kind: "print" | "warn", text: string): void {
  if (++lines <= MOST_LINES) port.postMessage({ kind, text });
  if (lines === MOST_LINES) port.postMessage({ kind: "warn", text: "further lines are not shown" });
}

const interpreter = new Interpreter(WHOLE_LIBRARY, OPTIONS, {
  print: (text) => say("print", text),
  warn: (text) => say("warn", text),
});

function run(text: string): Answer {
  lines = 0;
  const topic = helpTopic(text);
  if (topic === undefined && isUnfinished(text)) return { kind: "unfinished" };
  interpreter.session.restart();
  if (topic === undefined) interpreter.run({ name: "<input>", text });
  else say("print", helpText(topic));
  return { kind: "done" };
}

function answer(question: PageQuestion): Answer {
  try {
    if (question.kind === "run") return run(question.text);
    if (question.kind === "certificate") {
      return { kind: "certificate", text: certificateForPage(question.curve, OPTIONS) };
    }
    // Without shared memory, Stop ends this thread. So the page is told of each finding as it is made.
    const tell = (report: PageReport): void => port.postMessage({ kind: "interim", report });
    return { kind: "report", report: reportForPage(question.curve, question.task, OPTIONS, tell) };
  } catch (error) {
    if ((error instanceof Located ? error.error : error) instanceof Interrupted) return { kind: "stopped" };
    return { kind: "error", text: describeError(error).replace(/^ctp: /, "") };
  }
}

port.onmessage = ({ data: request }) => {
  interrupt = request.interrupt;
  port.postMessage(answer(request));
};
