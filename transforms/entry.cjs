// Makes the jscodeshift transform of one name. The engine is an ES module, so it is imported when the first file comes.
const { runInThisContext } = require("node:vm");

/** jscodeshift's Babel hook compiles whatever is required after it, which breaks ES modules and slows the rest. */
function revertBabelHook() {
  for (const [path, loaded] of Object.entries(require.cache)) {
    if (/[\\/]@babel[\\/]register[\\/]lib[\\/]index\.js$/.test(path)) loaded.exports.revert?.();
  }
}

/** The hook would turn an `import()` in this file into a `require`, and jest's own `require` allows none without a flag. */
function importEngine() {
  const { createRequire } = runInThisContext("process").getBuiltinModule("node:module");
  return createRequire(__filename)("./import-engine.cjs")();
}

module.exports = (name) => {
  revertBabelHook();
  const transform = async (file, api, options) => (await importEngine()).transformFile(name, file, api, options);
  transform.parser = "tsx";
  return transform;
};
