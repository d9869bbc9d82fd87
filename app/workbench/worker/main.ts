// A worker's entry point.

import { installPackage } from "./disk.ts";
import { causeOf } from "./faults.ts";
import { JOBS, type Order, type Reply } from "./jobs.ts";

const reply = (message: Reply<unknown>): void => self.postMessage(message);

self.onmessage = async ({ data: order }: MessageEvent<Order>): Promise<void> => {
  if ("files" in order) {
    installPackage(order.files);
    // Nearly every job needs what this one does, so a worker that waits gets it ready.
    await JOBS.formulas();
    return;
  }
  try {
    const work = await JOBS[order.job]();
    for await (const result of work(order.request as never)) reply({ result });
    reply({ done: true });
  } catch (error) {
    reply({ done: true, fault: causeOf(error) });
  }
};
