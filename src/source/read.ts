import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import { type Decoded, decode } from "./encoding.js";
import { MAX_BYTES, tooLarge } from "./limits.js";
import { Unreadable } from "./unreadable.js";

const usual = Buffer.allocUnsafe(1 << 16);

/** These say nothing about the file. To go on without it would hide the imports that it has. */
const EXHAUSTED = new Set(["EMFILE", "ENFILE", "ENOMEM"]);

/** Throws `Unreadable`. */
export function readSource(path: string): Decoded {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, "r");
    let buffer = usual;
    let length = readSync(descriptor, buffer, 0, buffer.length, 0);
    // Most files fit at once, which saves asking for their size.
    if (length === buffer.length) {
      const { size } = fstatSync(descriptor);
      if (size > MAX_BYTES) throw tooLarge();
      if (size > buffer.length) buffer = Buffer.concat([buffer], size);
      for (let count = 1; length < size && count > 0; length += count) {
        count = readSync(descriptor, buffer, length, size - length, length);
      }
    }
    return decode(buffer.subarray(0, length));
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    throw code && !EXHAUSTED.has(code) ? new Unreadable(`The file cannot be read (${code})`) : error;
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/** The start of a file, or nothing if it cannot be read. It spares reading a large binary to learn that it is one. */
export function readHead(path: string): string {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, "r");
    return usual.toString("utf8", 0, readSync(descriptor, usual, 0, 256, 0));
  } catch (error) {
    if (EXHAUSTED.has((error as NodeJS.ErrnoException).code ?? "")) throw error;
    return "";
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}
