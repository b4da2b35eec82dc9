#!/usr/bin/env node
import { main } from "../dist/bundle/main.js";

// Not process.exit(): that would cut off output that a pipe has not yet taken.
process.exitCode = await main(process.argv.slice(2));
