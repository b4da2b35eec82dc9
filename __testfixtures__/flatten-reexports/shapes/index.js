export * from "./square.js";
