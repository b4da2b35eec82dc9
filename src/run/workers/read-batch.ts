import { factsOf } from "../../facts/facts.js";
import { type Packed, Packer, Unpacker } from "../../facts/transfer/packing.js";
import type { EagerFact, Facts } from "../../facts/types.js";
import { Unreadable } from "../../source/unreadable.js";

export interface Text {
  path: string;
  text: string;
}

export interface Batch {
  texts: Text[];
  eager: readonly EagerFact[];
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

export function readBatch({ texts, eager }: Batch): Packed {
  const packer = new Packer();
  for (const { path, text } of texts) {
    try {
      const facts = factsOf(path, text, eager);
      packer.value(undefined);
      packer.facts(facts);
    } catch (error) {
      packer.value(problemOf(error));
    }
  }
  return packer.finish();
}

/** One for each text of the batch. */
export function readingsIn(packed: Packed, count: number): Reading[] {
  const unpacker = new Unpacker(packed);
  return Array.from({ length: count }, () => unpacker.value<Problem | undefined>() ?? unpacker.facts());
}
