// An application of features, each a barrel over 20 modules, with one ordinary trait that tends to make a tool slow.
import { range, starsOf } from "./workspace.js";

const PER_FEATURE = 20;

const featureOf = (id) => Math.floor(id / PER_FEATURE);
const pathOf = (id) => `src/feature${featureOf(id)}/unit${id}.js`;

/** A module of an earlier feature. Multiplicative hashing scatters the choice, and gives the same on every run. */
const suppliedBy = (id) => ((id * 2_654_435_761) % 2 ** 32) % (featureOf(id) * PER_FEATURE);

const featureBarrel = (supplier) => `../feature${featureOf(supplier)}/index.js`;

/** `barrelOf(supplier)` is where a module gets its supplier's function. `extra(id, call)` is more code for it. */
function moduleText(id, { barrelOf = featureBarrel, extra = () => "" }) {
  const own = `export function price${id}(items) {\n  return shared.total(items) + ${id};\n}\n`;
  const head = 'import * as shared from "../shared.js";\n';
  if (featureOf(id) === 0) return head + own;
  const supplier = suppliedBy(id);
  const call = `price${supplier}([${id}])`;
  return `${head}import { price${supplier} } from "${barrelOf(supplier)}";
${extra(id, call)}
export const quote${id} = () => ${call};
${own}`;
}

function* application(size, traits = {}) {
  const features = range(Math.ceil(size / PER_FEATURE));
  yield ["package.json", JSON.stringify({ private: true, type: "module", devDependencies: traits.tools })];
  yield [
    "src/shared.js",
    `const registry = new Map();
export const enlist = (key, value) => void registry.set(key, value);
export const total = (items) => items.reduce((sum, item) => sum + item, registry.size);
`,
  ];
  yield ["src/index.js", starsOf(features.map((feature) => `feature${feature}/index`))];
  const last = features.length * PER_FEATURE - 1;
  yield ["src/main.js", `import { price${last} } from "./index.js";\nconsole.log(price${last}([1]));\n`];
  for (const feature of features) {
    const ids = range(PER_FEATURE).map((index) => feature * PER_FEATURE + index);
    yield [`src/feature${feature}/index.js`, starsOf(ids.map((id) => `unit${id}`))];
    for (const id of ids) yield [pathOf(id), moduleText(id, traits)];
  }
}

function* styles(size) {
  const isStyled = (id) => id % 50 === 0;
  yield* application(size, {
    tools: { vite: "*" },
    extra: (id) => (isStyled(id) ? `import "./unit${id}.css";` : ""),
  });
  for (const id of range(size).filter(isStyled)) yield [pathOf(id).replace(/js$/, "css"), `.unit${id} { margin: 0 }\n`];
}

function* owners(size) {
  yield* application(size);
  const owned = range(size).filter((id) => id % 2 === 0);
  yield ["CODEOWNERS", owned.map((id, line) => `/${pathOf(id)} @team${line % 8}\n`).join("")];
}

/** A tenth is code. Half of the rest is translations, whose keys look like file names; half is pages that link to the code. */
function* assets(size) {
  const modules = Math.ceil(size / 10);
  yield* application(modules);
  for (const page of range(Math.floor((size - modules) / 2))) {
    const labels = range(60).map((label) => [`screen${page}.field${label}`, `The text of field ${label}`]);
    yield [`translations/group${page % 40}/screen${page}.json`, JSON.stringify(Object.fromEntries(labels), null, 2)];
    const ids = range(30).map((line) => (page * 31 + line * 7) % modules);
    const links = ids.map(
      (id) => `- \`price${id}\` is in [its feature](../../src/feature${featureOf(id)}/index.js).\n`,
    );
    yield [`manual/group${page % 40}/screen${page}.md`, `# Screen ${page}\n\n${links.join("")}`];
  }
}

/**
 * `flags` go to `all`. `converts` is the least that it must convert at 400 files, so that giving up never passes for speed.
 * `plain` comes first, since the others are compared with it.
 */
export const shapes = {
  plain: { files: application, converts: 1221 },
  cycle: {
    files: (size) =>
      application(size, {
        barrelOf: () => "../index.js",
        extra: (id, call) => (id % 10 === 0 ? `export const listed${id} = ${call};` : ""),
      }),
    converts: 1095,
  },
  effects: {
    files: (size) => application(size, { extra: (id) => `shared.enlist(${id}, price${id});` }),
    converts: 920,
  },
  styles: { files: styles, converts: 1221 },
  owners: { files: owners, flags: ["--owner", "@team1"], converts: 48 },
  assets: { files: assets, flags: ["--prune"], converts: 128 },
};

/** One module of a bundle. It probes the global object and copies members in a loop, as an injection would. */
const bundled = (id) => `
var require_part${id} = wrap((exports) => {
  var root = typeof globalThis === "object" ? globalThis : typeof window === "object" ? window : {};
  var table = {};
  for (var index = 0; index < 64; index++) table["key" + index] = (index * ${id}) % 251;
  function copyTo(target, source) {
    for (var key in source) target[key] = source[key];
    return target;
  }
  exports.install = (target) => copyTo(target || root, table);
  copyTo(exports, ${id > 0 ? `require_part${id >> 1}()` : "table"});
});
`;

/** A small application beside a committed build tool of `bytes` bytes, which nothing marks as vendored. */
export function* withBundle(bytes) {
  yield* application(2 * PER_FEATURE);
  const parts = range(Math.ceil(bytes / bundled(1000).length));
  const wrap = "var wrap = (body, exports) => () => (exports || body((exports = {})), exports);\n";
  yield ["tools/builder.cjs", `${wrap}${parts.map(bundled).join("")}require_part${parts.length - 1}().install();\n`];
}
