// A worker: it answers one request at a time, and always gives a last answer.

import { ask } from "./library.ts";
import type { Answer, Request } from "./protocol.ts";

const ADVICE = "The esox command has room for much more.";

function describe(trap: unknown): string {
  // Chromium and Safari throw a RangeError when their stack is full, and Firefox an InternalError.
  const isTooDeep = /call stack|recursion/i.test(String(trap));
  const reason = isTooDeep ? "is nested too deeply for" : "needs more memory than it gets in";
  return `This program ${reason} the browser. ${ADVICE}`;
}

self.onmessage = async (event: MessageEvent<{ module: WebAssembly.Module; request: Request }>) => {
  let hasAnswered = false;
  const send = (answer: Answer) => {
    postMessage(answer);
    hasAnswered = answer.kind !== "running";
  };
  try {
    await ask(event.data.module, event.data.request, send);
  } catch (trap) {
    if (!hasAnswered) send({ kind: "failure", message: describe(trap) });
  }
};
