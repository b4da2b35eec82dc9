// Code that runs the text of a file, as in `eval(fs.readFileSync("player.js", "utf8"))`. It shares names as an
// injection does, but the file has no exports that could be imported, so it is only reported.
import type { Span } from "../../../../src/sdk/index.js";
import { GLOBAL_OBJECTS, withoutNodePrefix } from "../../../../src/sdk/index.js";
import type { Node, Requests, Variable } from "../../../../src/sdk/syntax.js";
import { dottedName, isFunction, parentOf, spanOf, wrapped } from "../../../../src/sdk/syntax.js";
import { isEval, valuesOf } from "../global-object.js";
import { descendantsOf, originOfCallee } from "../nodes.js";
import { usesOfDeclared } from "./seeds.js";

const VM_RUNNERS = /^(?:runIn(?:This|New)?Context|Script|createScript|compileFunction)$/;
const MAX_DEPTH = 4;

function isFileRead(node: Node, requests: Requests): boolean {
  return (
    node.type === "CallExpression" && /(?:^|\.)readFile(?:Sync)?$/.test(originOfCallee(node.callee, requests).name)
  );
}

/** Whether an expression is built from a file's text: in place, through a variable or a function, or in a callback. */
function holdsFileText(expression: Node, requests: Requests, seen: Set<Variable>, depth = 0): boolean {
  return descendantsOf(expression).some((node) => {
    if (isFileRead(node, requests)) return true;
    const isMemberName = node.parent?.type === "MemberExpression" && node.parent.object !== node;
    const variable = isMemberName || depth > MAX_DEPTH ? undefined : requests.tree.variableOf(node);
    if (!variable || seen.has(variable)) return false;
    seen.add(variable);
    const id = variable.identifiers[0] as Node;
    const declaration = parentOf(id);
    // `readFile(path, (error, text) => …)` and `readFile(path).then((text) => …)`
    if (isFunction(declaration) && declaration.id !== id) {
      const call = parentOf(declaration);
      const promise = call.type === "CallExpression" && call.callee.type === "MemberExpression" && call.callee.object;
      return isFileRead(call, requests) || (promise && isFileRead(promise, requests));
    }
    const values = isFunction(declaration) ? [declaration] : (valuesOf(variable) ?? []);
    return values.some((value) => holdsFileText(value, requests, seen, depth + 1));
  });
}

const isVm = (specifier = ""): boolean => withoutNodePrefix(specifier) === "vm";

/** The expressions from which a callee that runs text can start: `eval`, the global object, and what `vm` provides. */
function rootsOf({ tree, byVariable, byNode }: Requests): Node[] {
  const free = ["eval", ...GLOBAL_OBJECTS].flatMap((name) => tree.free.get(name) ?? []);
  const bound = [...byVariable].flatMap(([{ references }, { request }]) => (isVm(request.specifier) ? references : []));
  const named = [...free, ...bound].filter(({ context }) => context === "code").map(({ node }) => node);
  const aliases = named.flatMap((node) => (dottedName(node) === "eval" ? usesOfDeclared(parentOf(node), tree) : []));
  return [...named, ...aliases, ...[...byNode].flatMap(([node, { specifier }]) => (isVm(specifier) ? node : []))];
}

export function includesOf(requests: Requests): Span[] {
  const includes = new Set<Node>();
  for (let callee of rootsOf(requests)) {
    while (/^(?:Member|Sequence)Expression$/.test(callee.parent?.type ?? "")) callee = parentOf(callee);
    const call = callee.parent && parentOf(wrapped(callee));
    if (call?.type !== "CallExpression" && call?.type !== "NewExpression") continue;
    const [text] = call.arguments;
    const { specifier, name } = originOfCallee(call.callee, requests);
    const runsText = isVm(specifier) ? VM_RUNNERS.test(name) : isEval(call.callee, requests.tree);
    if (runsText && text && holdsFileText(text, requests, new Set())) includes.add(call);
  }
  return [...includes].map(spanOf);
}
