import { parentPort } from "node:worker_threads";
import { type Batch, readBatch } from "./read-batch.js";

parentPort?.on("message", (batch: Batch) => parentPort?.postMessage(JSON.stringify(readBatch(batch))));
