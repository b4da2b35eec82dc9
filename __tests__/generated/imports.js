// The ways in which a file takes what it uses.
import { NAMES, renamed } from "./source-file.js";

function bind(choose, file, entries, most = 3) {
  return choose
    .shuffle(entries)
    .slice(0, choose.between(1, most))
    .map(([name, value]) => {
      const local = file.declare(choose.chance(80) ? name : choose.pick(NAMES));
      file.reach.push({ code: local, value });
      return { name, local };
    });
}

function bindWhole(choose, file, target) {
  const local = file.declare(choose.pick(["ns", "lib", choose.pick(NAMES)]));
  const members = file.isCommonJs ? target.exports : new Map(target.importable);
  file.reach.push({ code: local, value: { kind: "object", rank: -1, members } });
  return local;
}

const listOf = (bound, word) => `{ ${bound.map(({ name, local }) => renamed(name, local, word)).join(", ")} }`;

/** `import tidy from` where only `{ tidy }` exists, and the reverse. */
function mistakeFor(target, { name, local }) {
  if (target.isCommonJs) return undefined;
  if (name === local && !target.exports.has("default")) return local;
  // An object's own name may be gone from the text, and its members are another reading.
  const declared = target.own.find((each) => each.name === name && each.value.kind !== "object")?.local;
  return name === "default" && declared && !target.exports.has(declared)
    ? `{ ${renamed(declared, local)} }`
    : undefined;
}

function importInto(choose, file, target, mix, mistakes) {
  const statement = (clause) => `import ${clause} from ${file.from(target)};`;
  if (choose.chance(mix.namespaces)) {
    const local = bindWhole(choose, file, target);
    const isDynamic = file.isMain && choose.chance(10);
    return isDynamic ? `const ${local} = await import(${file.from(target)});` : statement(`* as ${local}`);
  }
  const errs = choose.chance(mix.mistakes);
  const bound = bind(choose, file, target.importable, errs ? 1 : 3);
  const plain = choose.chance(mix.plainDefaults) ? bound.find(({ name }) => name === "default") : undefined;
  const braced = bound.filter((each) => each !== plain);
  const meant = statement([plain?.local, (braced.length > 0 || !plain) && listOf(braced)].filter(Boolean).join(", "));
  const mistake = errs && bound[0] && mistakeFor(target, bound[0]);
  if (mistake) mistakes.push({ name: file.name, written: statement(mistake), meant });
  return mistake ? statement(mistake) : meant;
}

function requireInto(choose, file, target, mix) {
  const call = `require(${file.from(target)})`;
  if (choose.chance(mix.namespaces)) return `const ${bindWhole(choose, file, target)} = ${call};`;
  if (choose.chance(70)) return `const ${listOf(bind(choose, file, [...target.exports]), ": ")} = ${call};`;
  const [name, value] = choose.pick([...target.exports]) ?? [];
  if (!name) return `${call};`;
  // It is required where it is used, which may be in a function.
  if (choose.chance(50)) return void file.reach.push({ code: `${call}.${name}`, value });
  const local = file.declare(name);
  file.reach.push({ code: local, value });
  return `const ${local} = ${call}.${name};`;
}

export function addImport(choose, file, target, mix, mistakes) {
  const bare = () => (file.isCommonJs ? `require(${file.from(target)});` : `import ${file.from(target)};`);
  const line = choose.chance(7)
    ? bare()
    : (file.isCommonJs ? requireInto : importInto)(choose, file, target, mix, mistakes);
  if (line?.includes("await")) file.body.push(line);
  else if (line) file.head.splice(choose.between(0, file.head.length), 0, line);
}
