// The ways in which a file passes on what others export.
import { NAMES, renamed } from "./source-file.js";

function freshName(choose, file, wish) {
  const name = choose.chance(70) ? wish : file.spell(choose.pick([...NAMES, "default"]));
  return file.exports.has(name) || (file.isCommonJs && name === "default") ? undefined : name;
}

function passByName(choose, file, target) {
  const picked = choose.shuffle(target.importable).slice(0, choose.between(1, 3));
  const items = picked.flatMap(([imported, value]) => {
    const name = freshName(choose, file, imported);
    if (name) file.exports.set(name, value);
    return name ? { imported, name, value } : [];
  });
  if (choose.chance(65)) {
    const list = items.map(({ imported, name }) => renamed(imported, name)).join(", ");
    return void file.head.push(`export { ${list} } from ${file.from(target)};`);
  }
  for (const { imported, name, value } of items) {
    const local = file.declare(imported);
    const clause = imported === "default" ? local : `{ ${renamed(imported, local)} }`;
    file.head.push(`import ${clause} from ${file.from(target)};`);
    if (choose.chance(30)) file.reach.push({ code: local, value });
    const isCopy = name === "default" && choose.chance(60);
    file.tail.push(isCopy ? `export default ${local};` : `export { ${renamed(local, name)} };`);
  }
}

function passNamespace(choose, file, target) {
  const name = freshName(choose, file, file.spell(choose.pick(NAMES)));
  if (!name || target.isCommonJs) return;
  file.exports.set(name, target.namespace);
  if (choose.chance(60)) return void file.head.push(`export * as ${name} from ${file.from(target)};`);
  const local = file.declare("space");
  file.head.push(`import * as ${local} from ${file.from(target)};`);
  file.tail.push(`export { ${local} as ${name} };`);
}

/** `const { b, ...rest } = foo`: returns the spreads, and adds their members to `members`. */
function spreadsOf(choose, file, targets, members) {
  return targets.map((target) => {
    let source = file.declare("part");
    if (file.isCommonJs) file.head.push(`const ${source} = require(${file.from(target)});`);
    else file.head.push(`import ${target.isCommonJs ? "" : "* as "}${source} from ${file.from(target)};`);
    const omitted = choose.chance(50) ? choose.pick([...target.exports.keys()]) : undefined;
    if (omitted) {
      const rest = file.declare("rest");
      file.tail.push(`const { ${renamed(omitted, file.declare(omitted), ": ")}, ...${rest} } = ${source};`);
      source = rest;
    }
    for (const [name, value] of target.exports) if (name !== omitted) members.set(name, value);
    return `...${source}`;
  });
}

function reexportAsModule(choose, file, targets, mix) {
  if (!file.exports.has("default") && choose.chance(mix.rest)) {
    const members = new Map();
    const spreads = spreadsOf(choose, file, targets, members);
    file.tail.push(`export default { ${spreads.join(", ")} };`);
    return void file.exports.set("default", { kind: "object", rank: -1, members });
  }
  const starred = new Map();
  for (const target of targets) {
    // V8 settles a clash within a ring of stars by the order of its lookups, unlike the specification.
    if (choose.chance(mix.stars) && (target.rank < file.rank || mix.uniqueNames)) {
      file.head.push(`export * from ${file.from(target)};`);
      // Stars that clash export nothing, also through a further star.
      for (const name of target.clashing) starred.set(name, undefined);
      for (const [name, value] of target.importable)
        starred.set(name, starred.has(name) && starred.get(name) !== value ? undefined : value);
    } else if (choose.chance(15)) passNamespace(choose, file, target);
    else passByName(choose, file, target);
  }
  for (const [name, value] of starred) {
    if (name === "default" || file.exports.has(name)) continue;
    if (value) file.exports.set(name, value);
    else file.clashing.add(name);
  }
}

function reexportAsObject(choose, file, targets, mix) {
  const items = file.own.map(({ name, local }) => renamed(name, local, ": "));
  file.exportsObject = true;
  if (choose.chance(mix.rest)) items.push(...spreadsOf(choose, file, targets, file.exports));
  else {
    for (const target of targets) {
      const [imported, value] = choose.pick([...target.exports]) ?? [];
      const name = imported && choose.chance(40) && freshName(choose, file, imported);
      items.push(name ? `${name}: require(${file.from(target)}).${imported}` : `...require(${file.from(target)})`);
      for (const entry of name ? [[name, value]] : target.exports) file.exports.set(...entry);
    }
  }
  file.tail.push(`module.exports = { ${items.join(", ")} };`);
}

function reexportAsMembers(choose, file, target) {
  const source = `require(${file.from(target)})`;
  for (const [imported, value] of choose.shuffle([...target.exports]).slice(0, 2)) {
    const name = freshName(choose, file, imported);
    if (!name) continue;
    file.exports.set(name, value);
    file.lexed.add(name);
    if (choose.chance(70)) file.head.push(`exports.${name} = ${source}.${imported};`);
    else {
      const local = file.declare("part");
      const getter = `{ enumerable: true, get: function () { return ${local}.${imported}; } }`;
      file.head.push(`const ${local} = ${source};`, `Object.defineProperty(exports, "${name}", ${getter});`);
    }
  }
}

export function addReexports(choose, file, targets, mix) {
  if (!file.isCommonJs) return reexportAsModule(choose, file, targets, mix);
  if (file.own.length === 0 && choose.chance(20)) {
    const [target] = targets;
    file.tail.push(`module.exports = require(${file.from(target)});`);
    Object.assign(file, { exports: target.exports, lexed: target.lexed, exportsObject: true });
  } else if (choose.chance(60)) reexportAsObject(choose, file, targets, mix);
  else for (const target of targets) reexportAsMembers(choose, file, target);
}
