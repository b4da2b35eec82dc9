// The names that a default export could get, best first.

import type { DefaultExport, Explorer, Module } from "../../src/sdk/index.js";
import { isBindable, isImplicit, linkOf, NAMESPACE, toIdentifier } from "../../src/sdk/index.js";

/** Names that say nothing about the value. Compilers generate `_default`. */
const MEANINGLESS = /^(?:index|_+default\d*|_\d.*|_*)$/i;
const PLATFORM = /\.(?:ios|android|native|web|browser|node)$/;

/** How far `export { default } from` is followed. Every module of a chain does this, so without a limit it is quadratic. */
const MAX_REEXPORTS = 20;

/** An export called `then` makes `import()` take the module for a promise. */
const isUsable = (name: string): boolean =>
  isBindable(name) && !isImplicit(name) && name !== "then" && name !== "__proto__";

/** What importers call a default, the commonest first. Behind `export { default } from`, its importers are asked. */
function aliasesOf(graph: Explorer, start: Module): { aliases: string[]; isTag: boolean } {
  const counts = new Map<string, number>();
  let isTag = false;
  const modules = new Set([start]);
  for (const each of modules) {
    for (const { module, binding } of graph.referencesByName(each).get("default") ?? []) {
      const { local, uses } = binding;
      isTag ||= uses.some(({ role }) => role === "tag");
      if (local !== "default") counts.set(local, (counts.get(local) ?? 0) + 1);
      else if (modules.size < MAX_REEXPORTS) modules.add(module);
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
    name !== undefined && isUsable(name) && !MEANINGLESS.test(name);
  const { module, entry, local } = defaults[0] as DefaultExport;
  const existing = module.facts.exports
    .filter((each) => local !== undefined && each.local === local)
    .map(({ name }) => name);
  yield* [...existing.filter((name) => name === local), ...existing, local].filter(isGood);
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
  const isClass = origin?.export.value.kind === "class" || entry.value.kind === "class";
  const paths = [origin?.module ?? module, module].map((each) => namesByPath(each, aliases, isTag || isClass));
  const { file, folder } = paths[1] as ReturnType<typeof namesByPath>;
  // `users/handler.js` is `usersHandler`, and `users/index.js` is `users`.
  const qualified = folder && isGood(file) ? toIdentifier(`${folder}-${file}`) : folder;
  yield* [paths[0]?.file, file, ...aliases, ...defaults.map((each) => each.local), qualified].filter(isGood);
}
