// Keeps the answer to one kind of request up to date while the user types.

import { Engine } from "./engine.ts";
import type { Answer, Request } from "./protocol.ts";

/**
 * A job that is out of date gets this many milliseconds to end by itself. Most do, and then their
 * worker can be used again. Otherwise each key would start a worker, and leave one to die.
 */
const PATIENCE = 200;

export class Follower {
  private readonly engine = new Engine();
  private isOutOfDate = false;
  private timer: ReturnType<typeof setTimeout> | undefined;

  /** `show` is given only answers about the work as it is now. */
  constructor(
    private readonly request: () => Request,
    private readonly show: (answer: Answer) => void,
  ) {}

  refresh(): void {
    if (!this.engine.isBusy) {
      void this.start();
      return;
    }
    this.isOutOfDate = true;
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.start(), PATIENCE);
  }

  stop(): void {
    clearTimeout(this.timer);
    this.engine.stop();
  }

  private async start(): Promise<void> {
    clearTimeout(this.timer);
    this.isOutOfDate = false;
    const answer = await this.engine.ask(this.request());
    if (answer === null) return;
    if (this.isOutOfDate) await this.start();
    else this.show(answer);
  }
}
