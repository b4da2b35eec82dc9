export { metre, mile } from "./units/length.js";
