import { area } from "./shapes/index.js";

console.log(area(2));
