import { library } from "./library.js";

const levenshtein = library<typeof import("fastest-levenshtein")>("fastest-levenshtein");

/** How many characters must be added, dropped or replaced to turn one text into the other. */
export const editDistance = (a: string, b: string): number => levenshtein().distance(a, b);
