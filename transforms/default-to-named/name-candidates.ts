// The names that a default export could get, best first.

import type { Explorer, Module } from "../../src/sdk/index.js";
import { isBindable, isImplicit, linkOf, NAMESPACE, toIdentifier } from "../../src/sdk/index.js";
import type { DefaultExport } from "./default-export.js";

/** They say nothing; `_default` is a compiler's. */
const BLANK = /^(?:index|_+default\d*|_\d.*|_*)$/i;
const PLATFORM = /\.(?:ios|android|native|web|browser|node)$/;

/** Each module of a chain asks, so the answer must not take as long as the chain. */
const MAX_RELAYS = 20;

/** An export called `then` makes `import()` take the module for a promise. */
const isUsable = (name: string): boolean =>
  isBindable(name) && !isImplicit(name) && name !== "then" && name !== "__proto__";

/** What importers call a default, the commonest first. `export { default } from` leaves the word to its own importers. */
function aliasesOf(graph: Explorer, start: Module): { aliases: string[]; isTag: boolean } {
  const counts = new Map<string, number>();
  let isTag = false;
  const modules = new Set([start]);
  for (const each of modules) {
    for (const { module, request } of graph.importersOf(each)) {
      for (const { imported, local, uses } of request.bindings) {
        if (imported !== "default") continue;
        isTag ||= uses.some(({ role }) => role === "tag");
        if (local !== "default") counts.set(local, (counts.get(local) ?? 0) + 1);
        else if (modules.size < MAX_RELAYS) modules.add(module);
      }
    }
  }
  return { aliases: [...counts].sort(([, a], [, b]) => b - a).map(([name]) => name), isTag };
}

function namesByPath(
  { path }: Module,
  aliases: readonly string[],
  needsCapital: boolean,
): { file: string; folder: string } {
  const [name = "", folder = ""] = path.split(/[\\/]/).reverse();
  const stem = name.replace(/(?:\.d)?\.\w+$/, "").replace(PLATFORM, "");
  const spell = (text: string) => {
    // `[id].js` is named after a parameter, and `src` after nothing.
    const identifier = text.startsWith("[") || /^(?:src|lib|source|dist)$/.test(text) ? "" : toIdentifier(text);
    return needsCapital ? identifier.replace(/^[a-z]/, (letter) => letter.toUpperCase()) : identifier;
  };
  // `fog.glsl.js` is `fog` if its importers say so, while `user.service.js` is `userService`.
  const [first = ""] = stem.split(".");
  const isShort = first === "index" || aliases.includes(spell(first));
  return { file: stem === "lib" ? stem : spell(isShort ? first : stem), folder: spell(folder) };
}

export function* nameCandidatesFor(graph: Explorer, defaults: readonly DefaultExport[]): Generator<string> {
  const isGood = (name: string | undefined): name is string =>
    name !== undefined && isUsable(name) && !BLANK.test(name);
  const { module, entry, syntax, local } = defaults[0] as DefaultExport;
  const twins = module.facts.exports
    .filter((each) => local !== undefined && each.local === local)
    .map(({ name }) => name);
  yield* [...twins.filter((name) => name === local), ...twins, local].filter(isGood);
  const imported = entry.link && linkOf(module, entry.link).binding.imported;
  if (imported !== NAMESPACE && isGood(imported)) yield imported;

  // A default that is passed on is called what it will be called at its origin.
  const lookup = graph.lookUp(module, "default");
  const origin =
    lookup.kind === "found" && lookup.origin.kind === "export" && lookup.origin.module.isOwn
      ? lookup.origin
      : undefined;
  if (origin && origin.module !== module) yield* [origin.export.name, origin.export.local].filter(isGood);
  const { aliases, isTag } = aliasesOf(graph, module);
  const isClass = origin?.export.value.kind === "class" || (syntax?.form === "declaration" && syntax.isClass);
  const paths = [origin?.module ?? module, module].map((each) => namesByPath(each, aliases, isTag || isClass));
  const { file, folder } = paths[1] as ReturnType<typeof namesByPath>;
  // `users/handler.js` is `usersHandler`, and `users/index.js` is `users`.
  const qualified = folder && isGood(file) ? toIdentifier(`${folder}-${file}`) : folder;
  yield* [paths[0]?.file, file, ...aliases, ...defaults.map((each) => each.local), qualified].filter(isGood);
}
