import { parentPort } from "node:worker_threads";
import { type Batch, readBatch } from "./read-batch.js";

parentPort?.on("message", (batch: Batch) => {
  const { numbers, values } = readBatch(batch);
  // JSON crosses threads faster than the values themselves.
  parentPort?.postMessage([numbers, JSON.stringify(values)]);
});
