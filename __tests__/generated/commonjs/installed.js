// What a program can require besides its own modules: JSON, Node's own modules and installed packages.

const text = { kind: "text", rank: 0 };
const callable = { kind: "function", rank: 0, members: new Map() };
const objectWith = (members) => ({ kind: "object", rank: 0, members: new Map(Object.entries(members)) });

export const DATA = {
  text: '{ "size": "json size", "version": "json version" }\n',
  value: objectWith({ size: text, version: text }),
};

/** No program writes to a built-in module, since all programs share it. */
const PACKAGES = [
  {
    installedAs: "node:os",
    label: "os",
    value: { ...objectWith({ EOL: text, endianness: callable }), isBuiltin: true },
  },
  { installedAs: "trace", value: callable, files: { "index.js": 'module.exports = () => "trace";' } },
  {
    installedAs: "lexed",
    value: objectWith({ a: callable, b: text }),
    files: { "index.js": 'exports.a = () => "lexed a"; exports.b = "lexed b";' },
  },
  {
    installedAs: "hidden",
    value: objectWith({ a: callable }),
    files: { "index.js": 'for (const name of ["a"]) module.exports[name] = () => "hidden " + name;' },
  },
  {
    installedAs: "deep/sub",
    value: objectWith({ default: callable }),
    files: { "index.js": 'exports.__esModule = true; exports.default = () => "deep default";' },
  },
  {
    installedAs: "dual",
    value: callable,
    files: {
      "package.json": '{ "name": "dual", "exports": { "import": "./index.mjs", "require": "./index.cjs" } }',
      "index.cjs": 'module.exports = () => "dual";',
      "index.mjs": 'import dual from "./index.cjs"; export { dual };',
    },
  },
  {
    installedAs: "settings",
    value: objectWith({ size: text }),
    files: { "index.js": 'exports.size = "settings " + process.env.GENERATED_MODE;' },
  },
];

export const INSTALLED = PACKAGES.map((each) => ({ label: each.installedAs.replace(/\/.*/, ""), rank: 0, ...each }));

export const filesOfInstalled = (packages) =>
  Object.fromEntries(
    packages.flatMap(({ installedAs, files = {} }) =>
      Object.entries(files).map(([name, code]) => [`node_modules/${installedAs}/${name}`, `${code}\n`]),
    ),
  );
