import { isUtf8 } from "node:buffer";

export type Encoding = "utf8" | "utf8-bom" | "utf16le-bom" | "utf16be-bom" | "latin1";

/** A file's text without its byte-order mark, and how to get the same bytes back. */
export interface Decoded {
  text: string;
  encoding: Encoding;
}

const BOM = "\uFEFF";

export function decode(bytes: Buffer): Decoded {
  if (bytes.length % 2 === 0) {
    if (bytes[0] === 0xff && bytes[1] === 0xfe) return { text: bytes.toString("utf16le", 2), encoding: "utf16le-bom" };
    if (bytes[0] === 0xfe && bytes[1] === 0xff) {
      return { text: Buffer.from(bytes).swap16().toString("utf16le", 2), encoding: "utf16be-bom" };
    }
  }
  // Latin-1 maps each byte to one character, so the bytes of any legacy code page survive it.
  if (!isUtf8(bytes)) return { text: bytes.toString("latin1"), encoding: "latin1" };
  if (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) {
    return { text: bytes.toString("utf8", 3), encoding: "utf8-bom" };
  }
  return { text: bytes.toString("utf8"), encoding: "utf8" };
}

export function encode({ text, encoding }: Decoded): Buffer {
  switch (encoding) {
    case "utf8":
    case "latin1":
      return Buffer.from(text, encoding);
    case "utf8-bom":
      return Buffer.from(BOM + text, "utf8");
    case "utf16le-bom":
      return Buffer.from(BOM + text, "utf16le");
    case "utf16be-bom":
      return Buffer.from(BOM + text, "utf16le").swap16();
  }
}

const scratch = Buffer.allocUnsafe(1 << 16);

/** The same bytes, which only last until the next call: a buffer for each of many files is slow to make. */
export function encodeBriefly(decoded: Decoded): Buffer {
  const fits = decoded.encoding === "utf8" && decoded.text.length * 3 <= scratch.length;
  return fits ? scratch.subarray(0, scratch.write(decoded.text)) : encode(decoded);
}

export function canEncode({ text, encoding }: Decoded): boolean {
  return encoding !== "latin1" || !/[\u0100-\uffff]/.test(text);
}
