// The tools that load a module under test with a table of stubs: `proxyquire("./pay", { "./net": stub })`.
import { posix } from "node:path";
import { keyOf, type Node, type NodeOf, parentOf, spanOf, stringOf, unwrap } from "../scope/nodes.js";
import type { Tree } from "../scope/tree.js";
import { roleOf } from "../scope/uses.js";
import { fixedSpecifierOf, type MockSite, type MockTraits, mocksNamedBy, replacedBy } from "./sites.js";
import { stubOf, UNKNOWN_STUB } from "./stubs.js";
import { firstValueOf } from "./tool-names.js";
import type { Mock } from "./types.js";

interface SubjectLoader {
  callee: RegExp;
  lookup: Mock["lookup"];
  /** For each table among the arguments, whether the modules that the subject loads get its stubs too. */
  areDeep: readonly boolean[];
  /** A stub is all that its module exports: the real one does not fill it up. */
  isStrict?: boolean;
  /** The test can also get at the subject's own variables. */
  opensVariables?: boolean;
}

const LOADERS: readonly SubjectLoader[] = [
  { callee: /^proxyquire(?:\.load)?$/, lookup: "subject", areDeep: [false] },
  { callee: /^esmock(?:\.p)?$/, lookup: "file", areDeep: [false, true] },
  { callee: /^esmock\.strict(?:est)?(?:\.p)?$/, lookup: "file", areDeep: [false, true], isStrict: true },
  { callee: /\.mockImport$/, lookup: "file", areDeep: [true], isStrict: true },
  { callee: /\.mockRequire$|^(?:t|tt|tap|test|childTest|context)\.mock$/, lookup: "file", areDeep: [true] },
  { callee: /^rewiremock\.(?:proxy|module)$/, lookup: "ending", areDeep: [true] },
  { callee: /^mocks\.loadFile$/, lookup: "spelling", areDeep: [true], opensVariables: true },
];

/** A key that is absent is not known. */
interface TableEntry {
  node: Node;
  key?: Node;
  isComputed?: boolean;
  value?: Node;
}

/** The entries of an object literal, also through a variable and with what is assigned to that later. */
function entriesOf(expression: Node, tree: Tree, entered = new Set<Node>()): TableEntry[] {
  const node = unwrap(expression);
  if (node.type === "Literal" || (node.type === "Identifier" && node.name === "undefined")) return [];
  if (node.type === "ObjectExpression")
    return node.properties.flatMap((property) =>
      property.type === "Property"
        ? { node: property, key: property.key, isComputed: property.computed, value: property.value }
        : entriesOf(property.argument, tree, entered),
    );
  const variable = tree.variableOf(node);
  const value = variable && firstValueOf(variable);
  if (!value || entered.has(value)) return [{ node }];
  entered.add(value);
  const added = variable.references.flatMap(({ node: reference }): TableEntry[] => {
    const parent = parentOf(reference);
    if (parent.type === "AssignmentExpression" && parent.left === reference)
      return parent.right === value ? [] : entriesOf(parent.right, tree, entered);
    if (parent.type === "MemberExpression" && roleOf(parent) === "write")
      return [{ node: parent, key: parent.property, isComputed: parent.computed }];
    return roleOf(reference) === "patch" ? [{ node: reference }] : [];
  });
  // Whoever holds the table can change its stubs.
  return [...entriesOf(value, tree, entered), ...added].map((entry) => ({ ...entry, value: undefined }));
}

/** With these keys, proxyquire hands a stub to every module that the subject loads. */
const isGlobalKey = (key: string): boolean => key === "@global" || key === "@runtimeGlobal";

/** The key as the test would spell it, so that the module counts as used by the test. */
function fromTest(key: string, subject: string | undefined): string | undefined {
  if (!key.startsWith(".") || !subject?.startsWith(".")) return undefined;
  const path = posix.join(subject, "..", key);
  return path.startsWith("..") ? path : `./${path}`;
}

function stubSite(entry: TableEntry, loader: SubjectLoader, subject: string | undefined, isDeep: boolean, tree: Tree) {
  const { node, key, isComputed, value } = entry;
  const stub = value ? stubOf(value, undefined, tree) : UNKNOWN_STUB;
  const mayBeGlobal = stub.keys.some(isGlobalKey) || (stub.isOpen && /@(?:global|runtimeGlobal)/.test(tree.text));
  const traits: MockTraits = {
    ...replacedBy(stub, loader.isStrict ? "link" : undefined),
    lookup: loader.lookup === "subject" && subject === undefined ? "ending" : loader.lookup,
    subject,
    isDeep: isDeep || mayBeGlobal || subject === undefined,
  };
  const name = key && !isComputed ? keyOf(node) : undefined;
  const mocks: Mock[] =
    name === undefined
      ? mocksNamedBy(key, node, traits, tree)
      : [{ lookup: "file", ...traits, ...spanOf(node), specifier: name }];
  const text = stringOf(key);
  const specifier = text !== undefined && loader.lookup === "subject" ? fromTest(text, subject) : undefined;
  const site: MockSite = { node, mocks };
  return text === undefined ? site : { ...site, request: { kind: "mock" as const, argument: key, specifier } };
}

export function subjectSitesAt(call: NodeOf<"CallExpression">, callee: string, tree: Tree): MockSite[] {
  const loader = LOADERS.find((each) => each.callee.test(callee));
  const [first, ...rest] = call.arguments;
  if (!loader || !first) return [];
  const subject = fixedSpecifierOf(first, tree);
  // Sinon's `context.mock(object)` loads nothing.
  if (callee.endsWith(".mock") && rest.length === 0) return [];
  // esmock takes the test's own URL as an optional second argument.
  const tables = rest[0]?.type === "MemberExpression" && keyOf(rest[0]) === "url" ? rest.slice(1) : rest;
  const stubs = loader.areDeep.flatMap((isDeep, index) => {
    const table = tables[index];
    return table ? entriesOf(table, tree).map((entry) => stubSite(entry, loader, subject, isDeep, tree)) : [];
  });
  const mocks = loader.opensVariables ? mocksNamedBy(first, call, { replaces: "variables" }, tree) : [];
  return [{ node: call, mocks, request: { kind: "path", argument: first } }, ...stubs];
}
