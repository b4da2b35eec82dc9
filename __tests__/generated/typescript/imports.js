// The ways in which a TypeScript file takes what it uses.
import { NAMES, renamed } from "../source-file.js";
import { asTypeOnly, hasNoValue } from "./file.js";
import { isReadable, namesType, pathsFrom } from "./uses.js";

/** What the file does with a binding decides whether the compiler erases its import. */
function bind(choose, file, wish, value) {
  const code = file.declare(wish);
  file.reach.push({ code, value, use: choose.pick([...Array(6).fill("values"), "types", "types", "none"]) });
  return code;
}

/** `import X = A.B`, which the compiler erases or keeps by rules of its own. */
function addAlias(choose, file) {
  const holder = file.reach.at(-1);
  const isAllowed = ({ code, value }) =>
    !code.includes(".default") &&
    (isReadable(value) || (value.isType && !value.isTypeOnly && !file.settings.isIsolated));
  const member = choose.pick(pathsFrom(holder).slice(1).filter(isAllowed));
  if (member) file.body.push(`import ${bind(choose, file, choose.pick(NAMES), member.value)} = ${member.code};`);
}

function importWhole(choose, file, target) {
  const isMarked = choose.chance(15);
  const value = isMarked ? asTypeOnly(target.namespace) : target.namespace;
  const local = bind(choose, file, choose.pick(["ns", "lib", choose.pick(NAMES)]), value);
  const keyword = isMarked ? "import type" : "import";
  return file.settings.isCommonJs && choose.chance(20)
    ? `${keyword} ${local} = require(${file.from(target)});`
    : `${keyword} * as ${local} from ${file.from(target)};`;
}

function importNames(choose, file, target, mix) {
  const isAllMarked = choose.chance(15);
  const picked = choose.shuffle(target.importable).slice(0, choose.between(1, 3));
  const items = picked.map(([name, value]) => {
    const needsMark = hasNoValue(value) && (file.settings.marksTypeImports || choose.chance(40));
    const isMarked = isAllMarked || needsMark || choose.chance(8);
    const local = bind(
      choose,
      file,
      choose.chance(80) ? name : choose.pick(NAMES),
      isMarked ? asTypeOnly(value) : value,
    );
    return { name, local, mark: isMarked && !isAllMarked ? "type " : "" };
  });
  const mayBePlain = choose.chance(mix.plainDefaults) && (!isAllMarked || items.length === 1);
  const plain = mayBePlain ? items.find(({ name, mark }) => name === "default" && !mark) : undefined;
  const braced = items.filter((item) => item !== plain).map(({ name, local, mark }) => mark + renamed(name, local));
  const clause = [plain?.local, (braced.length > 0 || !plain) && `{ ${braced.join(", ")} }`].filter(Boolean);
  return `import ${isAllMarked ? "type " : ""}${clause.join(", ")} from ${file.from(target)};`;
}

/** An `import()` type, and now and then a `declare module` block that adds a member to it. */
function useImportType(choose, file, target) {
  const [name, value] = choose.pick(target.importable.filter(([, each]) => namesType(each))) ?? [];
  if (!name) return;
  const code = `import(${file.from(target)}).${name}`;
  file.reach.push({ code, value: { ...asTypeOnly(value), members: undefined }, use: "types" });
  if (value.kind !== "interface" || name === "default") return;
  const member = `added${file.rank}`;
  file.tail.push(
    `declare module ${file.from(target)} { interface ${name} { ${member}?: 1 } }`,
    `export type ${file.declare(`Added${file.rank}`)} = ${code}["${member}"];`,
  );
}

export function addImport(choose, file, target, mix) {
  if (choose.chance(10)) return useImportType(choose, file, target);
  if (choose.chance(5)) return void file.head.push(`import ${file.from(target)};`);
  const bound = file.reach.length;
  const line = (choose.chance(mix.namespaces) ? importWhole : importNames)(choose, file, target, mix);
  file.head.splice(choose.between(0, file.head.length), 0, line);
  if (file.reach.length > bound && choose.chance(25)) addAlias(choose, file);
}
