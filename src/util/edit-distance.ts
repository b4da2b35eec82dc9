import { library } from "./library.js";

const levenshtein = library<typeof import("fastest-levenshtein")>("fastest-levenshtein");

export const editDistance = (a: string, b: string): number => levenshtein().distance(a, b);
