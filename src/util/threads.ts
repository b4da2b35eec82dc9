import { availableParallelism } from "node:os";

let isLimited = false;

/** Under a limit on address space, starting a thread can end the process. */
export function noteAddressSpaceLimit(): void {
  isLimited = true;
}

/** How many threads may run beside this one. A limit on address space only shows once something has been parsed. */
export const spareThreads = (jobs = Number.POSITIVE_INFINITY): number =>
  isLimited ? 0 : Math.min(jobs, availableParallelism()) - 1;
