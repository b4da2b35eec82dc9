export * from "./circle.js";
export * from "./units.js";
