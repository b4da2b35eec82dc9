// The ways in which a TypeScript file passes on what others export.
import { NAMES, renamed } from "../source-file.js";
import { asTypeOnly, hasNoValue, originOf } from "./file.js";

function passByName(choose, file, target) {
  const isAllMarked = choose.chance(15);
  const items = [];
  for (const [imported, value] of choose.shuffle(target.importable).slice(0, choose.between(1, 3))) {
    const name = choose.chance(70) ? imported : file.spell(choose.pick([...NAMES, "default"]));
    if (file.exports.has(name)) continue;
    const needsMark = hasNoValue(value) && (file.settings.isIsolated || choose.chance(40));
    const isMarked = isAllMarked || needsMark || choose.chance(8);
    file.exports.set(name, isMarked ? asTypeOnly(value) : value);
    items.push({ imported, name, mark: isMarked && !isAllMarked ? "type " : "" });
  }
  const list = (spell) => `${isAllMarked ? "type " : ""}{ ${items.map((item) => item.mark + spell(item)).join(", ")} }`;
  const from = `from ${file.from(target)};`;
  if (choose.chance(70))
    return void file.head.push(`export ${list(({ imported, name }) => renamed(imported, name))} ${from}`);
  for (const item of items) item.local = file.declare(item.imported);
  file.head.push(`import ${list(({ imported, local }) => renamed(imported, local))} ${from}`);
  file.tail.push(`export ${list(({ local, name }) => renamed(local, name))};`);
}

function passNamespace(choose, file, target) {
  const name = file.spell(choose.pick(NAMES));
  if (file.exports.has(name)) return;
  const isMarked = choose.chance(20);
  file.exports.set(name, isMarked ? asTypeOnly(target.namespace) : target.namespace);
  file.head.push(`export ${isMarked ? "type " : ""}* as ${name} from ${file.from(target)};`);
}

/** `export import size = ns.size`. Returns false if the target has nothing for it. */
function passByAlias(choose, file, target) {
  const isFree = ([name, value]) =>
    name !== "default" && !file.exports.has(name) && !file.declares(name) && !hasNoValue(value);
  const [name, value] = choose.pick(target.importable.filter(isFree)) ?? [];
  if (!name) return false;
  const local = file.declare("space");
  file.exports.set(file.declare(name), value);
  file.head.push(`import * as ${local} from ${file.from(target)};`);
  file.body.push(`export import ${name} = ${local}.${name};`);
  return true;
}

export function addReexports(choose, file, targets, mix) {
  const starred = new Map();
  // The compiler rejects stars that clash.
  const clashes = ([name, value]) => starred.has(name) && originOf(starred.get(name)) !== originOf(value);
  for (const target of targets) {
    const named = target.importable.filter(([name]) => name !== "default");
    if (choose.chance(mix.stars) && (target.rank < file.rank || mix.uniqueNames) && !named.some(clashes)) {
      const isMarked = choose.chance(15);
      file.head.push(`export ${isMarked ? "type " : ""}* from ${file.from(target)};`);
      for (const [name, value] of named)
        if (!starred.has(name)) starred.set(name, isMarked ? asTypeOnly(value) : value);
    } else if (choose.chance(15)) passNamespace(choose, file, target);
    else if (!(choose.chance(10) && passByAlias(choose, file, target))) passByName(choose, file, target);
  }
  for (const [name, value] of starred) if (!file.exports.has(name)) file.exports.set(name, value);
}
