// What a file uses of CommonJS besides `require(…)` and its exports: `__dirname`, `require.main`, `require.cache`.
import type { Span } from "../../../src/sdk/index.js";
import type { Node, Requests, Tree } from "../../../src/sdk/syntax.js";
import {
  dottedName,
  forEachChild,
  isFunction,
  isWrite,
  keyOf,
  parentOf,
  roleOf,
  spanOf,
  stringOf,
  timingOf,
} from "../../../src/sdk/syntax.js";

export interface PathVariable extends Span {
  name: "__dirname" | "__filename";
  /** `{ __dirname }` */
  isShorthand: boolean;
}

/** An expression that tells whether Node was started with this file. */
export interface MainTest extends Span {
  isNegated: boolean;
}

export interface LoaderUses {
  paths: PathVariable[];
  mainTests: MainTest[];
  /** Where `require` is used in another way than being called with a fixed specifier. */
  otherRequires: number[];
  /** The first thing that an ES module has no equivalent for, as it is spelled. */
  unsupported?: { start: number; what: string };
  /** Where it reads `module.parent`, which is undefined if the module is imported. */
  readsParent?: number;
  /** Where it looks into `require.main`, which is undefined if the program starts with an ES module. */
  readsMain?: number;
  /** Where it asks for a tick as it loads, if it also starts a promise then. An ES module's promises run first. */
  racesTick?: number;
  /** Where it takes modules out of `require.cache`, or puts some in, and whether it goes through all that are there. */
  editsCache?: { start: number; isWholesale: boolean };
}

export const referencesInCode = ({ free }: Tree, name: string): Node[] =>
  (free.get(name) ?? []).filter(({ context }) => context === "code").map(({ node }) => node);

const memberAround = (node: Node): string | undefined =>
  node.parent?.type === "MemberExpression" && node.parent.object === node ? keyOf(node.parent) : undefined;

const MAIN_TESTS = new Set(["module require.main", "module process.mainModule", "__filename require.main.filename"]);

/** `require.main === module`, around one of its operands. */
function mainTestAround(operand: Node): MainTest | undefined {
  let test = parentOf(operand);
  while (test.type === "MemberExpression" || test.type === "ChainExpression") test = parentOf(test);
  if (test.type !== "BinaryExpression" || !/^[!=]==?$/.test(test.operator)) return undefined;
  const operands = [dottedName(test.left), dottedName(test.right)].sort().join(" ");
  return MAIN_TESTS.has(operands) ? { ...spanOf(test), isNegated: test.operator.startsWith("!") } : undefined;
}

/** `!module.parent` and `if (module.parent)`, given `module.parent`. */
function parentTestAt(access: Node): MainTest | undefined {
  const parent = parentOf(access);
  if (parent.type === "UnaryExpression" && parent.operator === "!") return { ...spanOf(parent), isNegated: false };
  if (parent.type === "BinaryExpression" && roleOf(access) === "probe")
    return { ...spanOf(parent), isNegated: parent.operator.startsWith("!") };
  return "test" in parent && parent.test === access ? { ...spanOf(access), isNegated: true } : undefined;
}

/** A `return`, or an `arguments`, that belongs to the function which Node wraps a CommonJS file in. */
function useOfWrapper(tree: Tree): { node: Node; what: string } | undefined {
  const isTopLevel = (node: Node): boolean =>
    !node.parent || (!/^Function/.test(node.parent.type) && isTopLevel(node.parent));
  const list = referencesInCode(tree, "arguments").find(isTopLevel);
  if (list) return { node: list, what: "arguments" };
  let exit: Node | undefined;
  const visit = (node: Node) => {
    if (node.type === "ReturnStatement") exit ??= node;
    else if (!isFunction(node) && !node.type.endsWith("Expression")) forEachChild(node, visit);
  };
  visit(tree.program);
  return exit && { node: exit, what: "return" };
}

function tickBesidePromise(tree: Tree): Node | undefined {
  const calledAtLoad = (name: string) =>
    tree.walk.writeSites.find(
      (site) =>
        site.type === "CallExpression" &&
        (keyOf(site.callee) ?? dottedName(site.callee)) === name &&
        timingOf(site) !== "later",
    );
  const tick = calledAtLoad("nextTick");
  return tick && (calledAtLoad("then") ?? calledAtLoad("queueMicrotask")) && tick;
}

class LoaderReader {
  readonly uses: LoaderUses = { paths: [], mainTests: [], otherRequires: [] };

  refuse(node: Node, what: string): void {
    this.uses.unsupported ??= { start: node.start, what };
  }

  readPath(node: Node, name: PathVariable["name"]): void {
    if (roleOf(node) === "write") this.refuse(node, `${name} = …`);
    else this.uses.paths.push({ ...spanOf(node), name, isShorthand: roleOf(node) === "shorthand" });
  }

  readModule(node: Node): void {
    const member = memberAround(node);
    if (member === "exports") return;
    if (member === "parent") this.uses.readsParent ??= node.start;
    const test = member === "parent" ? parentTestAt(parentOf(node)) : undefined;
    if (test) this.uses.mainTests.push(test);
    else if (member === "filename") this.readPath(parentOf(node), "__filename");
    else if (member === "path") this.readPath(parentOf(node), "__dirname");
    else if (!mainTestAround(node)) this.refuse(node, member ? `module.${member}` : "module");
  }

  readRequire(node: Node): void {
    const member = memberAround(node);
    const parent = parentOf(node);
    const test = member === "main" ? mainTestAround(node) : undefined;
    if (test) this.uses.mainTests.push(test);
    else if (member !== undefined && member !== "resolve") this.refuse(node, `require.${member}`);
    else if (roleOf(node) === "write") this.refuse(node, "require = …");
    else if (parent.type !== "CallExpression" || parent.callee !== node || stringOf(parent.arguments[0]) === undefined)
      this.uses.otherRequires.push(node.start);
    if (member === "main" && (!test || memberAround(parent))) this.uses.readsMain ??= node.start;
  }

  readCache(caches: readonly Node[]): void {
    const edit = caches.find((cache) => roleOf(cache) === "patch");
    const isWholesale = caches.some((cache) => roleOf(cache) === "inspect");
    if (edit) this.uses.editsCache = { start: edit.start, isWholesale };
  }
}

export function loaderUsesIn(tree: Tree): LoaderUses {
  const reader = new LoaderReader();
  for (const name of ["module", "exports", "require"]) {
    // UMD picks its branch by these, and would take another one.
    const test = referencesInCode(tree, name).find(
      (node) => (node.parent as { operator?: string }).operator === "typeof",
    );
    if (test) reader.refuse(test, `typeof ${name}`);
    // `var exports = exports || {}` starts with the value that Node gave it.
    const early = tree.top.variables?.get(name)?.references.find((each) => isReadBeforeSet(each.node, tree));
    if (early && !isWrite(early)) reader.refuse(early.node, `var ${name}`);
  }
  for (const node of referencesInCode(tree, "module")) reader.readModule(node);
  for (const node of referencesInCode(tree, "require")) reader.readRequire(node);
  for (const name of ["__dirname", "__filename"] as const)
    for (const node of referencesInCode(tree, name)) if (!mainTestAround(node)) reader.readPath(node, name);
  for (const node of referencesInCode(tree, "process").filter((each) => memberAround(each) === "mainModule")) {
    const test = mainTestAround(node);
    if (test) reader.uses.mainTests.push(test);
    else reader.uses.readsMain ??= node.start;
  }
  const caches = referencesInCode(tree, "require").filter((node) => memberAround(node) === "cache");
  reader.readCache(caches.map(parentOf));
  reader.uses.racesTick = tickBesidePromise(tree)?.start;
  const wrapper = useOfWrapper(tree);
  if (wrapper) reader.refuse(wrapper.node, wrapper.what);
  return reader.uses;
}

function isReadBeforeSet(node: Node, tree: Tree): boolean {
  const declarator = tree.variableOf(node)?.identifiers[0]?.parent;
  if (declarator?.type !== "VariableDeclarator") return false;
  return !declarator.init || (node.start < declarator.end && timingOf(node) !== "later");
}

/** The strings that may be relative paths, other than those of plain imports. A function may load any of them. */
export function pathStringsIn({ program }: Tree, { byNode }: Requests): string[] {
  const strings = new Set<string>();
  const visit = (node: Node) => {
    const text = stringOf(node);
    if (text?.startsWith(".")) strings.add(text);
    const kind = byNode.get(node)?.kind;
    if (kind !== "require" && kind !== "import") forEachChild(node, visit);
  };
  visit(program);
  return [...strings];
}
