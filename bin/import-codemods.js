#!/usr/bin/env node
import { setFlagsFromString } from "node:v8";
import { main } from "../dist/src/cli/main.js";

// Given the memory, V8 lets a heap grow fourfold before it collects, which doubles the peak of a large run.
setFlagsFromString("--heap-growing-percent=30");

// Not process.exit(): that would cut off output that a pipe has not yet taken.
process.exitCode = await main(process.argv.slice(2));
