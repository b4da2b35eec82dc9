// A component as one program. Its module script and all imports are at the top level. The instance script and the
// markup are the body of one function that spans the file, since loading a component does not run them.
import type { Function as FunctionNode, Program } from "oxc-parser";
import { isPage } from "../kinds.js";
import { refuseDeepMarkup } from "../limits.js";
import type { Framework, Parsed } from "../parsed.js";
import type { Span } from "../position.js";
import { Unreadable } from "../unreadable.js";
import { outlineOfAstro } from "./astro.js";
import { Generated } from "./generated.js";
import { islandsIn } from "./islands.js";
import { outlineOfMdx } from "./mdx.js";
import { withLayoutAsVariable } from "./mdx-layout.js";
import { type ComponentOutline, keepOnly, type Script } from "./outline.js";
import { outlineOfSvelte } from "./svelte.js";
import { outlineOfVue } from "./vue.js";

type Statement = Program["body"][number];

const EXTENSIONS = new Map([
  ["js", ".mjs"],
  ["javascript", ".mjs"],
  ["babel", ".mjs"],
  ["jsx", ".mjs"],
  ["ts", ".mts"],
  ["typescript", ".mts"],
  ["tsx", ".tsx"],
  ["astro", ".astro"],
]);

function extensionOf({ lang, start }: Script): string {
  const extension = EXTENSIONS.get(lang || "js");
  if (!extension) throw new Unreadable(`A script in ${JSON.stringify(lang)} cannot be read`, start);
  return extension;
}

/** The function comes first; then what else loading the component does. */
function generate(text: string, outline: ComponentOutline, hasDefault: boolean): Generated {
  const { generics, source, effects } = outline;
  const code = new Generated(text).add(hasDefault || source ? "(async function" : "export default (async function");
  if (generics && text.slice(generics.start, generics.end).trim()) code.add("<").copy(generics).add("\n>");
  code.add("() {", 0);
  outline.generate(code);
  code.add("});", text.length);
  if (source) {
    const literal = JSON.stringify(source.specifier);
    code.add(`export * from ${literal}; export { default } from ${literal};`, source);
  }
  for (const effect of effects) code.add("0();", effect);
  return code;
}

const exportsDefault = (statement: Statement): boolean =>
  statement.type === "ExportDefaultDeclaration" ||
  (statement.type === "ExportNamedDeclaration" &&
    statement.specifiers.some(({ exported }) => ("name" in exported ? exported.name : exported.value) === "default"));

type Parse = (path: string, text: string) => Parsed;

function outlineOf(framework: Framework, text: string, parse: Parse): ComponentOutline {
  if (framework === "vue") return outlineOfVue(text);
  if (framework === "svelte") return outlineOfSvelte(text);
  const errorIn = (code: string) => {
    try {
      parse(framework === "astro" ? ".astro" : ".mdx", code);
      return undefined;
    } catch (error) {
      if (error instanceof Unreadable) return error;
      throw error;
    }
  };
  return framework === "astro" ? outlineOfAstro(text, errorIn) : outlineOfMdx(text, errorIn);
}

const partsOf = (script: Script): Span[] => script.parts ?? [{ start: script.start, end: script.end }];

/** Throws `Unreadable`. */
export function parseComponent(path: string, text: string, parse: Parse): Parsed {
  refuseDeepMarkup(text);
  const framework = path.slice(path.lastIndexOf(".") + 1) as Framework;
  const outline = outlineOf(framework, text, parse);
  const [module, instance] = [outline.module, outline.instance].map(
    (script) => script && parse(extensionOf(script), keepOnly(text, partsOf(script))),
  );
  const languages = [module?.language, instance?.language];
  const language = languages.includes("ts") ? "ts" : languages.includes("flow") ? "flow" : "js";
  const [written, instanceBody] = [module?.program.body ?? [], instance?.program.body ?? []];
  const moduleBody = framework === "mdx" ? written.map(withLayoutAsVariable) : written;

  const code = generate(text, outline, moduleBody.some(exportsDefault));
  const markup = code.parse((generated) => parse(language === "ts" || outline.generics ? ".mts" : ".mjs", generated));
  const [holder, ...loaded] = markup.program.body as [Statement, ...Statement[]];
  const { declaration, expression } = holder as { declaration?: FunctionNode; expression?: FunctionNode };

  // Svelte's `export let` declares a prop, where Vue's `export type` and Astro's exports are the module's own.
  const isHoisted = (statement: Statement) =>
    ("source" in statement && statement.source !== null) ||
    (framework !== "svelte" && statement.type.startsWith("Export"));
  const block = (declaration ?? expression)?.body as { body: Statement[] };
  block.body = [...instanceBody.filter((statement) => !isHoisted(statement)), ...block.body];
  const body = [...moduleBody, ...instanceBody.filter(isHoisted), ...loaded].sort((a, b) => a.start - b.start);

  const scripts = [outline.module, outline.instance].flatMap((script) => (script ? partsOf(script) : []));
  const first = [...moduleBody, ...instanceBody].find(
    (statement) => !("directive" in statement && statement.directive),
  );
  return {
    program: { ...markup.program, sourceType: "module", start: 0, end: text.length, body: [...body, holder] },
    comments: [module, instance, markup].flatMap((parsed) => parsed?.comments ?? []).sort((a, b) => a.start - b.start),
    language,
    component: {
      framework,
      scripts,
      bodyStart: first?.start ?? scripts[0]?.end ?? 0,
      isElsewhere: outline.source !== undefined,
      shorthands: code.shorthands,
      reserved: outline.reserved,
      islands: isPage(path) ? islandsIn(text) : [],
    },
  };
}
