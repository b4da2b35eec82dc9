import * as report from "./report.js";
import * as shapes from "./shapes/index.js";

const area = shapes.area(2);

console.log(report.heading());
console.log(`${shapes.format(area)} square ${shapes.UNIT}`);
