// The ways in which a test replaces a module, or one member of it.

const isCallable = ({ kind }) => ["function", "arrow", "method", "bump", "register"].includes(kind);

/** Code for a value that can be used like the real one, and prints differently. */
function fake(name, value, depth = 0) {
  if (isCallable(value)) return `() => "fake ${name}"`;
  if (value.kind === "class") return `class { tag() { return "fake ${name}"; } }`;
  if (value.kind === "list") return `["fake ${name}"]`;
  if (value.kind !== "object") return `"fake ${name}"`;
  return `{ ${depth < 2 ? fakeMembers([...value.members], depth + 1) : ""} }`;
}

const fakeMembers = (entries, depth) =>
  entries.map(([name, value]) => `${name}: ${fake(name, value, depth)}`).join(", ");

/** Statements that replace a CommonJS module before anything has required it. */
export function replaceModule(choose, test, target) {
  const specifier = test.from(target);
  const whole = `{ ${fakeMembers([...target.exports])} }`;
  const some = fakeMembers(choose.shuffle([...target.exports]).slice(0, 1));
  const file = test.declare("file");
  return choose.pick([
    [`jest.${choose.pick(["mock", "doMock"])}(${specifier}, () => (${whole}));`],
    [`jest.mock(${specifier}, () => ({ ...jest.requireActual(${specifier}), ${some} }));`],
    [`jest.mock(${specifier});`],
    [`require.cache[require.resolve(${specifier})] = { loaded: true, exports: ${whole} };`],
    [
      `const ${file} = require.resolve(${specifier});`,
      `require.cache[${file}] = { id: ${file}, filename: ${file}, loaded: true, exports: ${whole} };`,
    ],
    [`require(${specifier});`, `require.cache[require.resolve(${specifier})].exports = ${whole};`],
  ]);
}

/** What a test can change: the exports of a CommonJS module, and the objects that an ES module exports. */
function holderIn(choose, test, target) {
  const specifier = test.from(target);
  const local = test.declare("real");
  if (target.isCommonJs) {
    const isInline = test.isCommonJs && choose.chance(30);
    if (!isInline)
      test.head.push(
        test.isCommonJs ? `const ${local} = require(${specifier});` : `import ${local} from ${specifier};`,
      );
    return { code: isInline ? `require(${specifier})` : local, members: target.exports };
  }
  // A namespace, whose rank is below all others, cannot be changed.
  const [name, value] = choose.pick(target.importable.filter(([, each]) => each.members && each.rank >= 0)) ?? [];
  if (!name) return undefined;
  const isWhole = choose.chance(30);
  const clause = name === "default" ? local : `{ ${name} as ${local} }`;
  test.head.push(`import ${isWhole ? `* as ${local}` : clause} from ${specifier};`);
  return { code: isWhole ? `${local}.${name}` : local, members: value.members };
}

/** A statement that replaces one member, or undefined if the module has none that can be. */
export function replaceMember(choose, test, target) {
  const holder = holderIn(choose, test, target);
  const [name, value] = choose.pick([...(holder?.members ?? [])]) ?? [];
  if (!name) return undefined;
  const [{ code }, replacement] = [holder, fake(name, value)];
  const spies = [
    `mock.method(${code}, "${name}", ${replacement});`,
    ...(test.isCommonJs ? [`jest.spyOn(${code}, "${name}").mockImplementation(${replacement});`] : []),
  ];
  if (isCallable(value) && choose.chance(70)) return choose.pick(spies);
  return choose.pick([
    `${code}.${name} = ${replacement};`,
    `Object.assign(${code}, { ${name}: ${replacement} });`,
    `Object.defineProperty(${code}, "${name}", { value: ${replacement} });`,
    `((object, key, value) => { object[key] = value; })(${code}, "${name}", ${replacement});`,
  ]);
}
