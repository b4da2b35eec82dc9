import { workerData } from "node:worker_threads";
import { type Helper, READY, takeFrom } from "./crew.js";
import { type Item, perform, type Task } from "./tasks.js";

const { port, state }: Helper = workerData;

function getReady(): void {
  Atomics.store(state, 0, READY);
  Atomics.notify(state, 0);
}

port.on("message", ([task, items]: [Task, Item<Task>[]]) => {
  try {
    port.postMessage(perform(task, items, takeFrom(workerData)));
  } finally {
    getReady();
  }
});
getReady();
