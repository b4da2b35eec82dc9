// Code that copies a module's exports to the global object, and the free names that rely on it.

const COPIES = [
  (source) => [`Object.assign(globalThis, ${source});`],
  (source) => [`for (const [key, value] of Object.entries(${source})) globalThis[key] = value;`],
  (source) => [`Object.keys(${source}).forEach((key) => { global[key] = ${source}[key]; });`],
  (source) => [`for (const key in ${source}) globalThis[key] = ${source}[key];`],
  (source) => [
    `function copy_${source}(from, to) { for (const key of Object.keys(from)) to[key] = from[key]; }`,
    `copy_${source}(${source}, globalThis);`,
  ],
];

/** Returns the names that become global, with their values. The later injection wins. */
export function addInjections(choose, file, targets) {
  const injected = new Map();
  for (const target of targets) {
    const source = file.declare("source");
    if (file.isCommonJs) file.head.push(`const ${source} = require(${file.from(target)});`);
    else file.head.push(`import ${target.isCommonJs ? "" : "* as "}${source} from ${file.from(target)};`);
    file.body.push(...choose.pick(COPIES)(source));
    for (const [name, value] of target.exports) if (name !== "default") injected.set(name, value);
  }
  return injected;
}

export function useGlobals(choose, file, injected) {
  for (const [name, value] of choose.shuffle([...injected]).slice(0, 2)) {
    const isQualified = file.declares(name) || choose.chance(15);
    file.reach.push({ code: isQualified ? `globalThis.${name}` : file.declare(name), value });
    file.usesGlobals = true;
  }
}
