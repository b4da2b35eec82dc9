import { factsOf } from "../facts/facts.js";
import type { Facts } from "../facts/types.js";
import { Unreadable } from "../source/unreadable.js";

export interface Text {
  path: string;
  text: string;
}

export interface Batch {
  texts: Text[];
  withLoading: boolean;
}

export interface Problem {
  problem: string;
  offset: number;
}

export type Reading = Facts | Problem;

export function problemOf(error: unknown): Problem {
  if (error instanceof Unreadable) return { problem: error.message, offset: error.offset };
  throw error;
}

export function readBatch({ texts, withLoading }: Batch): Reading[] {
  return texts.map(({ path, text }) => {
    try {
      return factsOf(path, text, { withLoading });
    } catch (error) {
      return problemOf(error);
    }
  });
}
