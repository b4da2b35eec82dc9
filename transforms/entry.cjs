// Makes the jscodeshift transform of one name. The engine is an ES module, so it is imported when the first file comes.

/** jscodeshift's Babel hook compiles whatever is required after it, which breaks ES modules and slows the rest. */
function revertBabelHook() {
  for (const [path, loaded] of Object.entries(require.cache)) {
    if (/[\\/]@babel[\\/]register[\\/]lib[\\/]index\.js$/.test(path)) loaded.exports.revert?.();
  }
}

// The hook would also turn a plain `import()` here into a `require`.
const importEngine = () => require("./import-engine.cjs")();

module.exports = (name) => {
  revertBabelHook();
  const transform = async (file, api, options) => (await importEngine()).transformFile(name, file, api, options);
  transform.parser = "tsx";
  return transform;
};
