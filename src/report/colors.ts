import type Picocolors from "picocolors";
import { library } from "../util/library.js";

export type Colors = ReturnType<typeof Picocolors.createColors>;

const picocolors = library<typeof Picocolors>("picocolors");

export const colorsFor = (isOn: boolean): Colors => picocolors().createColors(isOn);
