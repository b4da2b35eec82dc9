import { parseComponent } from "./components/component.js";
import { isComponent } from "./kinds.js";
import { refuseIfFatal } from "./limits.js";
import { parseScript } from "./parse-script.js";
import type { Parsed } from "./parsed.js";

function parseWithinLimits(path: string, text: string): Parsed {
  refuseIfFatal(path, text);
  return parseScript(path, text);
}

/** Parses a script or a component; the path only picks the language. Throws `Unreadable`. */
export const parse = (path: string, text: string): Parsed =>
  isComponent(path) ? parseComponent(path, text, parseWithinLimits) : parseWithinLimits(path, text);
