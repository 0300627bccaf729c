// A worker with the library in it. Nothing can interrupt the library, so to stop is to end the worker.

import { bundled } from "./bundled.ts";
import { unpack } from "./packing.ts";
import type { Answer, Output, Request } from "./protocol.ts";
import { LONGEST_TEXT } from "./work.ts";

const workerAddress = URL.createObjectURL(new Blob([bundled.worker], { type: "text/javascript" }));
/** Compiled once, and shared by all workers. */
const library = unpack(bundled.library).then((bytes) => WebAssembly.compile(bytes));

const TOO_LARGE = `The browser takes at most ${LONGEST_TEXT.toLocaleString("en")} characters of source or of input. The esox command has room for much more.`;

export class Engine {
  private worker: Worker | null = null;
  /** Settles the promise of the request under way. */
  private settle: ((answer: Answer | null) => void) | null = null;

  get isBusy(): boolean {
    return this.settle !== null;
  }

  /** Stops the request under way. Gives the last answer, or null if this one is stopped in turn. */
  ask(request: Request, showOutput?: (output: Output) => void): Promise<Answer | null> {
    this.stop();
    return new Promise((settle) => {
      this.settle = settle;
      if ("work" in request) {
        const { source, input } = request.work;
        if (Math.max(source.length, input.length) > LONGEST_TEXT) return this.fail(TOO_LARGE);
      }
      library
        .then((module) => this.settle === settle && this.send(module, request, showOutput))
        .catch((cause) => this.fail(`This browser cannot run esox: ${cause}`));
    });
  }

  stop(): void {
    if (!this.isBusy) return;
    this.discardWorker();
    this.finish(null);
  }

  private send(
    module: WebAssembly.Module,
    request: Request,
    showOutput?: (output: Output) => void,
  ): void {
    this.worker ??= new Worker(workerAddress);
    this.worker.onmessage = ({ data: answer }: MessageEvent<Answer>) => {
      if (answer.kind === "running") showOutput?.(answer.output);
      else this.finish(answer);
    };
    this.worker.onerror = (event) => this.fail(`The worker has failed: ${event.message}`);
    this.worker.postMessage({ module, request });
  }

  private fail(message: string): void {
    this.discardWorker();
    this.finish({ kind: "failure", message });
  }

  private discardWorker(): void {
    if (!this.worker) return;
    this.worker.onmessage = null;
    this.worker.terminate();
    this.worker = null;
  }

  private finish(answer: Answer | null): void {
    this.settle?.(answer);
    this.settle = null;
  }
}
