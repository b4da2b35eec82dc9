import type { Explorer, Module } from "../../src/sdk/index.js";

export const passesAnythingOn = (graph: Explorer, module: Module): boolean => graph.passesAnythingOn(module);
