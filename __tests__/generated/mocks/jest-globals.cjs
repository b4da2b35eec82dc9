// Stands in for `@jest/globals` over Node's own CommonJS. Calls are not hoisted, so tests make them before they require.
const { createRequire, Module } = require("node:module");

const requireFromTest = createRequire(module.parent.filename);
const actuals = new Map();

function requireActual(specifier) {
  const file = requireFromTest.resolve(specifier);
  const mocked = require.cache[file];
  if (!mocked?.isMock) return requireFromTest(file);
  if (!actuals.has(file)) {
    delete require.cache[file];
    actuals.set(file, requireFromTest(file));
    require.cache[file] = mocked;
  }
  return actuals.get(file);
}

function automockFunction(original) {
  function mocked() {}
  for (const key of Object.getOwnPropertyNames(original.prototype ?? {})) mocked.prototype[key] = () => {};
  return mocked;
}

/** Functions return nothing, arrays are empty and primitives stay. */
function automock(value) {
  if (Array.isArray(value)) return [];
  if (typeof value === "function") return automockFunction(value);
  if (typeof value !== "object" || value === null) return value;
  return Object.fromEntries(Object.entries(value).map(([key, member]) => [key, automock(member)]));
}

/** As in jest, the factory runs when the module is first required. */
function mock(specifier, factory = () => automock(requireActual(specifier))) {
  const file = requireFromTest.resolve(specifier);
  let made;
  const mocked = Object.assign(new Module(file), { loaded: true, isMock: true });
  require.cache[file] = Object.defineProperty(mocked, "exports", { get: () => (made ??= factory()) });
}

function spyOn(object, name) {
  const original = object[name];
  if (typeof original !== "function") throw new TypeError(`Cannot spy on ${name}, which is not a function`);
  let implementation = original;
  object[name] = function (...values) {
    return implementation.apply(this, values);
  };
  return {
    mockImplementation(replacement) {
      implementation = replacement;
    },
  };
}

exports.jest = { mock, doMock: mock, requireActual, spyOn };
