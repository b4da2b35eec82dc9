import { workerData } from "node:worker_threads";
import { perform, type TaskItem, type WriteTask } from "./tasks.js";
import { type Helper, READY, takeFrom } from "./worker-pool.js";

const { port, state }: Helper = workerData;

function getReady(): void {
  Atomics.store(state, 0, READY);
  Atomics.notify(state, 0);
}

port.on("message", ([task, items]: [WriteTask, TaskItem<WriteTask>[]]) => {
  try {
    port.postMessage(perform(task, items, takeFrom(workerData)));
  } finally {
    getReady();
  }
});
getReady();
