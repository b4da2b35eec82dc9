import { type ParserOptions, parseSync, rawTransferSupported } from "oxc-parser";
import { noteAddressSpaceLimit } from "../util/threads.js";
import { parseWithBabel } from "./babel.js";
import { hasFlowPragma, isDeclarationFile, isMdx, isTypeScript } from "./kinds.js";
import type { Parsed } from "./parsed.js";
import { Unreadable } from "./unreadable.js";

let rawTransfer = rawTransferSupported();

/** The keyword wherever a statement can start, unlike the word in `importClause` or in the middle of a message. */
const IMPORT_STATEMENT = /import\b(?<=(?:^|[;{})/])\s*import)/gm;

/**
 * Raw transfer makes room for all of a file's imported names at each `import`. At about 5,000 of both, that exceeds its
 * buffer and aborts the process. There are fewer names than commas and statements.
 */
function hasTooManyImports(text: string): boolean {
  if (text.length < 20_000) return false;
  const statements = text.match(IMPORT_STATEMENT)?.length ?? 0;
  return statements > 20 && statements * (statements + text.split(",").length) > 10_000_000;
}

function parseWithOxc(text: string, lang: ParserOptions["lang"], sourceType: ParserOptions["sourceType"]) {
  const options = { lang, sourceType, preserveParens: false, rawTransfer };
  if (rawTransfer && !hasTooManyImports(text)) {
    try {
      return parseSync("", text, options);
    } catch (error) {
      if (error instanceof RangeError && /stack/.test(error.message)) throw error;
      // It reserves gigabytes of address space, and needs a `require` that jest does not have.
      rawTransfer = false;
      noteAddressSpaceLimit();
    }
  }
  return parseSync("", text, { ...options, rawTransfer: false });
}

function attempt(
  text: string,
  lang: ParserOptions["lang"],
  sourceType: ParserOptions["sourceType"],
  mayReturn = false,
) {
  const result = parseWithOxc(text, lang, sourceType);
  const error = result.errors.find(
    ({ severity, message }) => severity === "Error" && !(mayReturn && message.startsWith("A 'return' statement")),
  );
  if (error) return new Unreadable(`Syntax error: ${error.message}`, error.labels[0]?.start ?? 0);
  const language = lang === "jsx" ? "js" : "ts";
  return { program: result.program, comments: result.comments, language } satisfies Parsed;
}

/** The first thing that JavaScript allows in a script and not in an ES module, such as `with` or a variable `await`. */
export function errorAsModule(text: string): { message: string; offset: number } | undefined {
  const { errors } = parseSync("", text, { lang: "jsx", sourceType: "module", showSemanticErrors: true });
  const error = errors.find(({ severity }) => severity === "Error");
  return error && { message: error.message, offset: error.labels[0]?.start ?? 0 };
}

function languageOf(path: string): ParserOptions["lang"] {
  if (!isTypeScript(path)) return "jsx";
  if (isDeclarationFile(path)) return "dts";
  return path.endsWith("x") ? "tsx" : "ts";
}

function attemptsFor(path: string, text: string): (() => Parsed | Unreadable)[] {
  // Astro's frontmatter has imports, but is the body of a function.
  if (path.endsWith(".astro")) return [() => attempt(text, "ts", "module", true)];
  if (isMdx(path)) return [() => attempt(text, "jsx", "module")];
  const lang = languageOf(path);
  const attempts: (() => Parsed | Unreadable)[] = [
    () => attempt(text, lang, /\.m[jt]s$/.test(path) ? "module" : "unambiguous"),
    // CommonJS may `return` at its top level.
    () => attempt(text, lang, "commonjs"),
  ];
  // `f<T>(x)` is valid with and without Flow, and means something else.
  if (lang === "jsx") attempts.splice(hasFlowPragma(text) ? 0 : 2, 0, () => parseWithBabel(text));
  return attempts;
}

/** Parses a script; the path only picks the language. Throws `Unreadable`. */
export function parseScript(path: string, text: string): Parsed {
  let furthest: Unreadable | undefined;
  for (const next of attemptsFor(path, text)) {
    const result = next();
    if (!(result instanceof Unreadable)) return result;
    if (!furthest || result.offset > furthest.offset) furthest = result;
  }
  throw furthest;
}
