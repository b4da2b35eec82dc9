// The requests that are calls: `require`, `import()`, mocks, and the tools that load by pattern.
import {
  dottedName,
  isFunction,
  keyOf,
  type Node,
  type NodeOf,
  parentOf,
  spanOf,
  stringOf,
  timingOf,
  unwrap,
} from "./nodes.js";
import type { Requests } from "./requests.js";
import type { Reference } from "./scope.js";
import type { Tree } from "./tree.js";
import { NAMESPACE, type Request, type RequestKind } from "./types.js";
import { declaratorOf, propertiesOf, reassignmentOf, useOf } from "./uses.js";

const MOCKERS = ["jest", "vi", "mock", "td", "t", "esmock", "proxyquire", "mockery", "rewire", "rewiremock"];
const MOCKS =
  /^(?:jest|vi)\.(?:(?:do|un|doUn|dont|set|deepUn)?[mM]ock|unstable_(?:un)?mockModule)$|^mock\.module$|^t\.mock\.module$|^td\.replace(?:Esm)?$|^mockery\.registerMock$|^(?:esmock|proxyquire|rewire|rewiremock)$/;
const PATHS =
  /^(?:jest|vi)\.(?:(?:require|import)(?:Actual|Mock)|(?:create|gen)MockFromModule)$|^(?:require|import\.meta)\.resolve$/;

/** Stands for the unknown parts of a specifier. */
const HOLE = "\0";

/** As much of a specifier as can be told without running anything. */
function sketch(expression: Node | undefined, tree: Tree, depth = 0): string {
  const node = expression && unwrap(expression);
  if (!node || depth > 20) return HOLE;
  const part = (inner: Node | undefined) => sketch(inner, tree, depth + 1);
  switch (node.type) {
    case "TemplateLiteral":
      return node.quasis.map((quasi, i) => quasi.value.cooked + (quasi.tail ? "" : part(node.expressions[i]))).join("");
    case "BinaryExpression":
      return node.operator === "+" ? part(node.left) + part(node.right) : HOLE;
    case "CallExpression":
      return /(?:^|\.)(?:join|resolve)$/.test(dottedName(node.callee)) ? node.arguments.map(part).join("/") : HOLE;
    case "MemberExpression":
      return dottedName(node) === "import.meta.dirname" ? "." : HOLE;
    case "Identifier": {
      const variable = tree.variableOf(node);
      const declarator = variable?.identifiers[0]?.parent;
      if (node.name === "__dirname") return ".";
      return variable && declarator?.type === "VariableDeclarator" && !reassignmentOf(variable)
        ? part(declarator.init ?? undefined)
        : HOLE;
    }
    default:
      return stringOf(node) ?? HOLE;
  }
}

function addPattern({ patterns }: Requests, node: Node, sketched: string): void {
  const parts = sketched.split(HOLE);
  patterns.push({ ...spanOf(node), prefix: parts[0] ?? "", suffix: parts.length > 1 ? (parts.at(-1) as string) : "" });
}

/** Binds `m` or `{ a, b: c }` if these hold the module's exports and nothing else. */
function bindTarget(requests: Requests, request: Request, target: Node): boolean {
  const { tree } = requests;
  const whole = tree.variableOf(target);
  if (whole) {
    if (whole.identifiers.length > 1 || reassignmentOf(whole)) return false;
    requests.bind(request, target, NAMESPACE, whole, false);
    return true;
  }
  if (target.type !== "ObjectPattern") return false;
  const properties = propertiesOf(target, tree);
  if (!properties?.every(({ local, hasDefault }) => local !== undefined && !hasDefault)) return false;
  for (const item of target.properties as NodeOf<"Property">[]) {
    const variable = tree.variableOf(item.value);
    if (variable) requests.bind(request, item, keyOf(item) as string, variable, true);
  }
  return true;
}

/** Records what becomes of the module that `result` evaluates to. */
function follow(requests: Requests, request: Request, result: Node): void {
  const parent = parentOf(result);
  if (parent.type === "ExpressionStatement") return;
  const declarator = parent.type === "VariableDeclarator" ? declaratorOf(parent, requests.tree) : undefined;
  if (declarator && bindTarget(requests, request, (parent as NodeOf<"VariableDeclarator">).id)) {
    request.declarator = declarator;
  } else request.use = useOf(result, requests.tree);
}

function followPromise(requests: Requests, request: Request, promise: Node): void {
  const parent = parentOf(promise);
  if (parent.type === "AwaitExpression") return follow(requests, request, parent);
  if (parent.type === "ExpressionStatement") return;
  const call = parentOf(parent);
  const isThen = parent.type === "MemberExpression" && keyOf(parent) === "then" && call.type === "CallExpression";
  const callback = isThen && call.callee === parent ? call.arguments[0] : undefined;
  if (
    callback &&
    isFunction(callback) &&
    !(callback.type === "FunctionExpression" && requests.tree.free.has("arguments"))
  ) {
    const [parameter] = callback.params;
    if (!parameter || bindTarget(requests, request, parameter)) return;
  }
  request.use = { ...spanOf(promise), role: "read" };
}

function addCall(requests: Requests, kind: RequestKind, call: Node, argument: Node | undefined): Request | undefined {
  if (argument && stringOf(argument) !== undefined) {
    const topLevel = kind === "require" && timingOf(call) === "always";
    return requests.add(kind, call, argument, { topLevel });
  }
  if (kind !== "mock") addPattern(requests, call, sketch(argument, requests.tree));
  return undefined;
}

/** The call of `name.a.b(…)` or `new name(…)`, given `name`. */
function callOf(node: Node): NodeOf<"CallExpression" | "NewExpression"> | undefined {
  let callee = node;
  while (callee.parent?.type === "MemberExpression" && callee.parent.object === callee) callee = callee.parent;
  const call = parentOf(callee);
  return (call.type === "CallExpression" || call.type === "NewExpression") && call.callee === callee ? call : undefined;
}

function addToolCall(requests: Requests, call: NodeOf<"CallExpression" | "NewExpression">): void {
  const name = dottedName(call.callee);
  const [first] = call.arguments;
  if (name === "require.context") addPattern(requests, call, `${sketch(first, requests.tree)}/${HOLE}`);
  else if (name.startsWith("import.meta.glob")) {
    for (const glob of first?.type === "ArrayExpression" ? first.elements : [first]) {
      const text = stringOf(glob) ?? "*";
      if (!text.startsWith("!")) addPattern(requests, call, text.replace(/[*?[{(].*[*?\]})]|[*?]/, HOLE));
    }
  } else if (PATHS.test(name)) addCall(requests, "path", call, first);
  else if (MOCKS.test(name)) {
    // vi.mock(import("./m.js"))
    addCall(requests, "mock", call, first?.type === "ImportExpression" ? first.source : first);
  }
}

/** `require`, and what `createRequire` made. */
function requireReferences(tree: Tree): Reference[] {
  const made = [...(tree.top.variables?.values() ?? [])].filter(({ identifiers }) => {
    const declarator = identifiers[0]?.parent;
    const init = declarator?.type === "VariableDeclarator" ? declarator.init : undefined;
    const isAmbient = declarator?.type === "TSDeclareFunction" || (declarator?.type === "VariableDeclarator" && !init);
    if (isAmbient) return (identifiers[0] as NodeOf<"Identifier">).name === "require";
    return init?.type === "CallExpression" && dottedName(init.callee).endsWith("createRequire");
  });
  return [...(tree.free.get("require") ?? []), ...made.flatMap(({ references }) => references)];
}

export function callRequestsOf(requests: Requests): void {
  const { tree } = requests;
  for (const { node } of requireReferences(tree)) {
    const call = callOf(node);
    if (call && call.callee !== node) addToolCall(requests, call);
    const request = call?.callee === node ? addCall(requests, "require", call, call.arguments[0]) : undefined;
    if (call && request) follow(requests, request, call);
  }
  for (const name of MOCKERS) {
    for (const { node } of tree.top.variables?.get(name)?.references ?? tree.free.get(name) ?? []) {
      const call = callOf(node);
      if (call) addToolCall(requests, call);
    }
  }
  for (const site of tree.walk.sites) {
    if (site.type === "ImportExpression" && requests.byNode.get(parentOf(site))?.kind !== "mock") {
      const request = addCall(requests, "dynamic", site, site.source);
      if (request && site.options) request.attributes = tree.textOf(site.options);
      if (request) followPromise(requests, request, site);
    } else if (site.type === "MetaProperty") {
      const call = callOf(site);
      const url = parentOf(parentOf(site));
      if (call) addToolCall(requests, call);
      else if (url?.type === "NewExpression" && dottedName(url.callee) === "URL" && stringOf(url.arguments[0])) {
        addCall(requests, "path", url, url.arguments[0]);
      }
    }
  }
}
