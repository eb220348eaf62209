// The worker, as the page sees it: only the newest request matters.

import { type Answer, type Request, failure } from "./protocol";

/** Work that has been stale for so many milliseconds is ended, and not waited for. */
const PATIENCE = 400;

interface Job {
  request: Request;
  done: (answer: Answer) => void;
}

export class Engine {
  private worker: Worker | undefined;
  private running: Job | undefined;
  private waiting: Job | undefined;
  private timer: number | undefined;

  constructor(private readonly onBusy: (isBusy: boolean) => void) {}

  ask(request: Request, done: (answer: Answer) => void): void {
    this.waiting = { request, done };
    if (this.running) this.timer ??= setTimeout(() => this.restart(), PATIENCE);
    else this.next();
  }

  stop(): void {
    const job = this.waiting ?? this.running;
    this.waiting = undefined;
    this.restart();
    job?.done(failure("Stopped. The next change starts the work again."));
  }

  private restart(): void {
    this.worker?.terminate();
    this.worker = undefined;
    this.next();
  }

  private next(): void {
    clearTimeout(this.timer);
    [this.running, this.waiting, this.timer] = [this.waiting, undefined, undefined];
    this.onBusy(this.running !== undefined);
    if (!this.running) return;
    this.worker ??= this.start();
    this.worker.postMessage(this.running.request);
  }

  private start(): Worker {
    const worker = new Worker("worker.js");
    const finish = (answer: Answer): void => {
      if (worker !== this.worker) return;
      if (!this.waiting) this.running?.done(answer);
      this.next();
    };
    worker.onmessage = ({ data }: MessageEvent<Answer>) => finish(data);
    worker.onerror = () => finish(failure("error: the worker did not start; this page must come from a web server"));
    return worker;
  }
}
