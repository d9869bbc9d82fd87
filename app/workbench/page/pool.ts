// Workers that take one job at a time. A job cannot be interrupted, so to cancel it is to end its worker.

import type { Order, Reply } from "../worker/jobs.ts";
import { cargo } from "./cargo.ts";

const script = URL.createObjectURL(new Blob([cargo.worker], { type: "text/javascript" }));

/** A cancelled job that ends this soon leaves a warm worker, which is quicker than a new one. */
const GRACE_MILLISECONDS = 150;

function startWorker(): Worker {
  const worker = new Worker(script);
  worker.postMessage({ files: cargo.files } satisfies Order);
  return worker;
}

export class Pool {
  readonly #idle: Worker[] = [];

  /** Has so many workers waiting, so that a job need not wait for one to start. */
  reserve(count: number): void {
    while (this.#idle.length < count) this.#idle.unshift(startWorker());
  }

  /** Gives the function that cancels the job. */
  run<Result>(order: Order, onReply: (reply: Reply<Result>) => void): () => void {
    const worker = this.#idle.pop() ?? startWorker();
    let [wanted, done] = [true, false];
    worker.onmessage = ({ data }: MessageEvent<Reply<Result>>): void => {
      if ("done" in data) {
        done = true;
        this.#idle.push(worker);
      }
      if (wanted) onReply(data);
    };
    worker.onerror = ({ message }: ErrorEvent): void => {
      done = true;
      worker.terminate();
      if (wanted) onReply({ done, fault: `internal error: ${message ?? "this browser did not start a worker"}` });
    };
    worker.postMessage(order);
    return () => {
      wanted = false;
      setTimeout(() => {
        if (done) return;
        worker.onmessage = null;
        worker.terminate();
      }, GRACE_MILLISECONDS);
    };
  }
}
