// What a run and the process of a custom transform say to each other: one answer for each question.
import type { Facts } from "../../facts/types.js";

export interface LoadMessage {
  file: string;
  options: Record<string, unknown>;
}

export interface VisitMessage {
  path: string;
  source: string;
  language: Facts["language"];
}

export interface Answer {
  /** Why the question could not be answered. */
  failure?: string;
  /** Absent if the transform skips the file. */
  text?: string;
  reports?: string[];
  stats?: [name: string, quantity: number][];
}
