// Generates a workspace in which `app` imports its own modules and those of `lib`. Every file is empty: only paths matter.

const LIB_MODULES = ["index", "add", "deep/index", "deep/sub"];
const APP_MODULES = [
  "index.ts",
  "utils/index.ts",
  "utils/date.ts",
  "utils/view.tsx",
  "shared/utils/pad.ts",
  "utils.old/index.ts",
];

/** The specifiers to try. Those that a layout does not support are simply not followed by its oracles. */
const OWN_EXAMPLES = ["./utils", "./utils/index", "./utils/index.js", "@/utils", "@/utils/index.js", "@utils", "utils"];
const OTHER_EXAMPLES = [
  "#utils",
  "#src/utils/index.js",
  "=/utils",
  "lib",
  "lib/deep",
  "lib/deep/index.js",
  "lib/add",
  "lib/dist/index.js",
];

/** `path` gives the target for a module's name, or for a `*`. */
function exportsOf(choose, folders, path) {
  const conditional = choose([
    (name) => path(folders[0], name),
    (name) => ({ types: path(folders[0], name, ".d.ts"), default: path(folders[0], name) }),
    (name) => ({ import: path(folders.at(-1), name), require: path(folders[0], name) }),
    (name) => ({ "module-sync": path(folders.at(-1), name), default: path(folders[0], name) }),
    (name) => (name === "index" ? path(folders[0], name) : { import: path(folders[0], name) }),
    (name) => (name === "index" ? path(folders[0], name) : path(folders.at(-1), name)),
  ]);
  const main = { ".": conditional("index") };
  return choose([
    undefined,
    undefined,
    conditional("index"),
    { ...main, "./add": conditional("add"), "./deep": conditional("deep/index") },
    { ...main, "./*": conditional("*") },
    { ...main, "./*.js": conditional("*"), "./deep/*.js": null },
    { ...main, "./*": conditional("*"), "./deep/*": conditional("deep/*"), "./add": null },
    { ...main, "./*": "./*" },
    { ...main, "./*": `./${folders[0]}/*` },
  ]);
}

function addLibrary(choose, layout) {
  const kind = choose(["installed", "plain", "compiled", "bundled"]);
  const dir = kind === "installed" ? "node_modules/lib" : "packages/lib";
  const folders = kind === "plain" ? ["src"] : choose([["dist"], ["dist/cjs", "dist/esm"]]);
  const path = (folder, name, extension = ".js") => `./${folder}/${name}${extension}`;
  const manifest = {
    name: "lib",
    version: "1.0.0",
    type: choose(["module", undefined]),
    main: choose([path(folders[0], "index"), undefined]),
    exports: exportsOf(choose, folders, path),
    typesVersions: choose([undefined, undefined, { "*": { "*": [`${folders[0]}/*`] } }]),
    scripts: kind === "bundled" ? { build: "rollup -c" } : undefined,
  };
  manifest.main ??= manifest.exports ? undefined : path(folders[0], "index");
  layout.files[`${dir}/package.json`] = manifest;
  if (kind !== "installed") layout.links["node_modules/lib"] = dir;

  const isBuilt = kind === "compiled" || kind === "bundled";
  const isConfigured = kind === "compiled" && choose([true, true, false]);
  for (const [index, folder] of folders.entries()) {
    if (isConfigured) {
      const compilerOptions = { rootDir: "src", outDir: folder, declaration: true };
      layout.files[`${dir}/tsconfig${index ? ".esm" : ""}.json`] = { compilerOptions };
    }
    for (const name of LIB_MODULES) {
      const source = isBuilt ? `${dir}/src/${name}.ts` : `${dir}/${folder}/${name}.js`;
      layout.files[source] = "";
      layout.sources.push(source);
      const isListed = JSON.stringify(manifest).includes(path(folder, name));
      if (kind === "bundled" && name !== "index" && !isListed) continue;
      for (const extension of [".js", ".d.ts"]) {
        const output = `${dir}/${folder}/${name}${extension}`;
        (isBuilt ? layout.outputs : layout.files)[output] = "";
        layout.origins[output] = { source, module: `lib/${name}`, build: folder };
      }
    }
  }
  for (const name of isBuilt ? LIB_MODULES : [])
    layout.origins[`${dir}/src/${name}.ts`] = { source: `${dir}/src/${name}.ts`, module: `lib/${name}`, build: "src" };
  return kind;
}

function pathsOf(choose, libraryKind) {
  const mirror = libraryKind === "installed" ? {} : { lib: ["../lib/src/index"], "lib/*": ["../lib/src/*"] };
  return {
    ...choose([{}, { "@/*": ["./src/*"] }, { "@/*": ["./absent/*", "./src/*"] }]),
    ...choose([{}, { "@/utils/*": ["./src/shared/utils/*"] }]),
    ...choose([
      {},
      { "@utils": ["./src/utils/index.ts"] },
      { "@utils": ["./src/utils"], "@utils/*": ["./src/utils/*"] },
    ]),
    ...choose([{}, { "=/*": ["./src/*/index.ts"] }]),
    ...choose([{}, {}, mirror]),
  };
}

function addApp(choose, layout, libraryKind) {
  const isTyped = choose([true, true, false]);
  const type = choose(["module", "commonjs"]);
  const runs = isTyped ? "out" : "src";
  const imports = { "#utils": `./${runs}/utils/index.js`, "#src/*": `./${runs}/*` };
  layout.files["packages/app/package.json"] = { name: "app", private: true, type, imports, dependencies: { lib: "*" } };
  const [module, moduleResolution] = choose([
    ["nodenext", undefined],
    ["node16", "node16"],
    ["commonjs", "node"],
    ["commonjs", undefined],
    ["esnext", "bundler"],
  ]);
  const jsx = choose(["preserve", "react-jsx"]);
  if (isTyped) {
    const paths = pathsOf(choose, libraryKind);
    const baseUrl = Object.keys(paths).length === 0 ? "src" : choose([".", undefined]);
    const compilerOptions = { module, moduleResolution, jsx, paths, baseUrl, rootDir: "src", outDir: "out" };
    layout.tsconfig = "packages/app/tsconfig.json";
    layout.files[layout.tsconfig] = { compilerOptions, include: ["src"] };
  }
  for (const name of ["main.ts", ...APP_MODULES]) {
    const emitted = name.replace(/\.tsx$/, isTyped && jsx === "preserve" ? ".jsx" : ".js").replace(/\.ts$/, ".js");
    const [source, output] = [`packages/app/src/${isTyped ? name : emitted}`, `packages/app/${runs}/${emitted}`];
    layout.files[source] = "";
    if (isTyped) layout.outputs[output] = "";
    layout.origins[source] = layout.origins[output] = { source, module: `app/${name}`, build: "app" };
    // Node's `require` cannot complete a path to a `.jsx` file, so a project that has one is run by something else.
    if (emitted.endsWith(".jsx") && (type === "commonjs" || module === "commonjs")) continue;
    if (name !== "main.ts") layout.sources.push(source);
    else Object.assign(layout, { importer: source, runningImporter: output });
  }
  const isRequired = isTyped && !module.startsWith("node") ? module === "commonjs" : type === "commonjs";
  layout.loader = isRequired ? "require" : "import";
  layout.isRunByNode = !isTyped || moduleResolution !== "bundler";
}

/**
 * `files` are checked in, and `outputs` are what a build adds. `origins` tells of each file its source, which module it
 * is, and the build that it belongs to. `choose` picks one of a list.
 */
export function generateLayout(choose) {
  const root = { private: true, workspaces: ["packages/*"], devDependencies: { typescript: "^5.9.0" } };
  const files = { "package.json": root, ".gitignore": "dist\nout\n" };
  const layout = {
    files,
    outputs: {},
    links: {},
    origins: {},
    sources: [],
    examples: [...OWN_EXAMPLES, ...OTHER_EXAMPLES],
  };
  addApp(choose, layout, addLibrary(choose, layout));
  layout.isBuiltBeforehand = choose([true, false]);
  return layout;
}
