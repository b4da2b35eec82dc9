import type * as Jsonc from "jsonc-parser";
import { positionsIn } from "../../source/position.js";
import { InputError } from "../../util/input-error.js";
import { library } from "../../util/library.js";

export type JsonObject = Readonly<Record<string, unknown>>;

export const isObject = (value: unknown): value is JsonObject =>
  typeof value === "object" && value !== null && !Array.isArray(value);

/** The strings of a field that may hold one, or a list. */
export const stringsOf = (value: unknown): string[] =>
  (Array.isArray(value) ? value : [value]).filter((item) => typeof item === "string");

export const jsonc = library<typeof Jsonc>("jsonc-parser");

const STRING_COMMENT_OR_SPACE = /"(?:[^"\\\r\n]|\\.)*"|\/\/.*|\/\*[\s\S]*?\*\/|[\s\u0085\u200b]/g;

/** TypeScript reads a config with its scanner for code, which takes any kind of space, and `\'` or a tab in a string. */
function withJsonTokens(text: string): string {
  return text.replace(STRING_COMMENT_OR_SPACE, (token) => {
    if (token.startsWith('"')) {
      return token
        .replace(/\\(.)/g, (pair, next) => ('"\\/bfnrtu'.includes(next) ? pair : next))
        .replaceAll("\t", "\\t");
    }
    if (token === "\u2028" || token === "\u2029") return "\n";
    return /^[/\r\n]/.test(token) ? token : " ";
  });
}

/** `jsonc` is what TypeScript reads: comments, trailing commas, or nothing at all. */
export function parseObject(text: string, path: string, dialect: "json" | "jsonc"): JsonObject {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    const lenient = dialect === "jsonc";
    const errors: Jsonc.ParseError[] = [];
    const options = { disallowComments: !lenient, allowTrailingComma: lenient, allowEmptyContent: lenient };
    const source = lenient ? withJsonTokens(text) : text;
    value = jsonc().parse(source, errors, options) ?? {};
    const [error] = errors;
    if (error) {
      const cause = jsonc()
        .printParseErrorCode(error.error)
        .replace(/\B[A-Z]/g, " $&");
      throw new InputError(`not valid JSON: ${cause.toLowerCase()}`, path, positionsIn(source)(error.offset));
    }
  }
  if (!isObject(value)) throw new InputError("expected a JSON object", path, { line: 1, column: 1 });
  return value;
}

/** What can be made out of a file that may be broken, for questions that are not about that file. */
export function skimObject(text: string | undefined): JsonObject {
  let value: unknown;
  try {
    value = JSON.parse(text ?? "{}");
  } catch {
    value = jsonc().parse(text ?? "");
  }
  return isObject(value) ? value : {};
}
