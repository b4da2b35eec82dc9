import { Worker } from "node:worker_threads";

const WATCH = `
  const parent = require("node:worker_threads").workerData;
  setInterval(() => process.ppid !== parent && process.kill(process.pid, "SIGKILL"), 100);
`;

/** For a child that runs users' code: it must not outlive a killed parent. A thread watches, since that code may never yield. */
export function endWithParent(): void {
  new Worker(WATCH, { eval: true, execArgv: [], workerData: process.ppid }).unref();
}
