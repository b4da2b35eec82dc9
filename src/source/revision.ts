import type { Encoding } from "./encoding.js";

/** A file as it was read and as it should become. */
export interface Revision {
  /** Absolute, with symbolic links resolved. */
  path: string;
  encoding: Encoding;
  before: string;
  /** Null deletes the file. */
  after: string | null;
}
