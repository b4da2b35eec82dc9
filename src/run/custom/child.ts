// The process in which a custom transform runs.

import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname } from "node:path";
import { createJiti } from "jiti";
import jscodeshift, { type Parser } from "jscodeshift";
import { hasFlowPragma } from "../../source/kinds.js";
import { endWithParent } from "../../util/end-with-parent.js";
import { describeFailure } from "./failure.js";
import type { Answer, LoadMessage, VisitMessage } from "./messages.js";

endWithParent();

interface Exports {
  default?: Exports;
  parser?: string | Parser;
}

const require = createRequire(import.meta.url);
const parserNamed: (name: string) => Parser = require("jscodeshift/src/getParser.js");

async function exportsOf(file: string): Promise<Exports> {
  const text = readFileSync(file, "utf8");
  if (hasFlowPragma(text)) {
    // This sets up jscodeshift's Babel hook, which strips Flow's types.
    require("jscodeshift/src/Worker.js")([file, "babel"]);
    return require(file);
  }
  const alias = { jscodeshift: dirname(require.resolve("jscodeshift/package.json")) };
  // It may borrow a function of the sdk.
  const virtualModules = text.includes("import-codemods/sdk")
    ? (await import("../defined/confine.js")).SDK_MODULES
    : undefined;
  return createJiti(file, { fsCache: false, alias, virtualModules }).import(file);
}

/** Transforms without a `parser` expect the nodes of jscodeshift's default, so the others only get what that rejects. */
function parserFor({ path, language }: VisitMessage): Parser {
  const names = { js: ["babel", "babylon", "tsx"], flow: ["babylon", "flow"], ts: ["ts", "tsx"] }[language];
  if (path.endsWith(".tsx")) names.reverse();
  return {
    parse(source) {
      const errors: unknown[] = [];
      for (const name of names) {
        try {
          return parserNamed(name).parse(source);
        } catch (error) {
          errors.push(error);
        }
      }
      throw errors[0];
    },
  };
}

async function load({ file, options }: LoadMessage): Promise<(visit: VisitMessage) => Promise<Answer>> {
  const exports = await exportsOf(file);
  // Compiled to CommonJS and then imported, a default export lies two deep.
  const layers = [exports, exports?.default, exports?.default?.default];
  const transform: unknown = layers.findLast((layer) => typeof layer === "function");
  if (
    typeof transform !== "function" &&
    layers.some((layer) => "plan" in Object(layer) || "planProject" in Object(layer))
  )
    throw new Error('a transform with a plan must take defineTransform from "import-codemods/sdk"');
  if (typeof transform !== "function") throw new Error("it exports no function, as default or as module.exports");
  const parser = layers.find((layer) => layer?.parser)?.parser ?? (options.parser as string | undefined);

  return async (visit) => {
    const answer = { reports: [] as string[], stats: [] as [string, number][] };
    const j = jscodeshift.withParser(parser ?? parserFor(visit));
    const api = {
      j,
      jscodeshift: j,
      report: (message: unknown) => void answer.reports.push(String(message)),
      stats: (name: unknown, quantity: unknown) =>
        void answer.stats.push([String(name), typeof quantity === "number" ? quantity : 1]),
    };
    const text: unknown = await transform({ path: visit.path, source: visit.source }, api, options);
    if (text && typeof text !== "string") throw new Error(`it returned a value of type ${typeof text}, not the text`);
    return { ...answer, text: (text as string) || undefined };
  };
}

const failureOf = (error: unknown): Answer => ({ failure: describeFailure(error) });

let visit: ((visit: VisitMessage) => Promise<Answer>) | undefined;

async function answerTo(question: LoadMessage | VisitMessage): Promise<Answer> {
  if (visit) return visit(question as VisitMessage);
  visit = await load(question as LoadMessage);
  return {};
}

const send = (process.send as (answer: Answer) => void).bind(process);
// A library that finds `process.send` may tell its supposed supervisor that it is ready.
process.send = undefined;
process.on("message", (question: LoadMessage | VisitMessage) => answerTo(question).catch(failureOf).then(send));
process.on("uncaughtException", (error) => send(failureOf(error)));
process.on("disconnect", () => process.exit());
