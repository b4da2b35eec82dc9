export * from "./units/length.js";
