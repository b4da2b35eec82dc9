import { area } from "./shapes/square.js";

console.log(area(2));
