import { contains, GLOBAL_OBJECTS, NAMESPACE } from "../../../../src/sdk/index.js";
import type { Node, NodeOf, Variable } from "../../../../src/sdk/syntax.js";
import {
  CHANGING_METHODS,
  isFunction,
  parentOf,
  reassignmentOf,
  spanOf,
  unwrap,
  useOf,
  VALUE,
} from "../../../../src/sdk/syntax.js";
import { isAmbient, isGlobalObject } from "../global-object.js";
import { siblingsOf } from "../nodes.js";
import type { Evaluator } from "./evaluator.js";
import { evaluate, evaluateClass, evaluateKey } from "./expressions.js";
import { helperOfVariable } from "./helper-declarations.js";
import { type Frame, is, isPrimitive, recordOf, type Term, UNKNOWN } from "./terms.js";

/** The variable behind a name. Text that is given to `eval` sees the scope of the call. */
function resolve(node: NodeOf<"Identifier">, start: Frame): { variable: Variable; frame: Frame } | undefined {
  let frame = start;
  let variable = frame.requests.tree.variableOf(node);
  while (!variable && frame.caller) {
    variable = frame.caller.frame.requests.tree.scopeOf(frame.caller.node).lookUp(node.name, VALUE);
    frame = frame.caller.frame;
  }
  return variable && !isAmbient(variable) ? { variable, frame } : undefined;
}

/** The frame that holds a variable, or else the outermost one of its file. */
function holderOf(variable: Variable, start: Frame): Frame {
  let frame = start;
  while (frame.parent && !frame.values.has(variable)) frame = frame.parent;
  return frame;
}

/** `var key` above the loops that use it, or `let code = ""` that only the injection adds to. */
function isTemporary(evaluator: Evaluator, { references, identifiers }: Variable): boolean {
  const heads = new Set(references.flatMap(({ node }) => [node.parent, node.parent?.parent]));
  const isLoopVariable = (node: Node) => {
    for (let at = node.parent; at; at = at.parent) if (at.type.startsWith("For") && heads.has(at)) return true;
    return false;
  };
  const declaration = parentOf(identifiers[0] as Node);
  const isBlank = declaration.type === "VariableDeclarator" && !declaration.init;
  return references.every(({ node }) => evaluator.covers(node) || (isBlank && isLoopVariable(node)));
}

const restOf = (evaluator: Evaluator, object: Term, taken: readonly Term[]): Term =>
  recordOf(evaluator.entriesOf(object)?.filter(([key]) => !taken.includes(key)));

/** The value of `named` in `const { default: _, ...named } = math`, if only the injection uses it. */
function restValueOf(evaluator: Evaluator, variable: Variable, pattern: Node, frame: Frame): Term {
  const { tree } = frame.requests;
  const declarator = parentOf(pattern);
  const init = declarator.type === "VariableDeclarator" ? declarator.init : undefined;
  if (pattern.type !== "ObjectPattern" || !init) return UNKNOWN;
  if (!variable.references.every(({ node }) => evaluator.covers(node))) return UNKNOWN;
  const others = pattern.properties.filter((each) => each.type === "Property");
  const taken = others.map((each) => evaluateKey(evaluator, each, frame));
  const statement = parentOf(declarator) as NodeOf<"VariableDeclaration">;
  const isOnlyUsed = others.every(({ value }) => tree.variableOf(value)?.references.length === 0);
  const helper = { ...helperOfVariable(variable, tree), span: spanOf(declarator), statement: spanOf(statement) };
  if (isOnlyUsed && statement.declarations.length === 1 && siblingsOf(statement) && !frame.caller)
    evaluator.helpers.push(helper);
  return evaluator.withoutEffects(() => restOf(evaluator, evaluate(evaluator, init, frame), taken));
}

/** The value of a variable that the injection does not set itself. */
function initialValueOf(evaluator: Evaluator, variable: Variable, frame: Frame): Term {
  const { tree, byVariable } = frame.requests;
  const imported = byVariable.get(variable);
  if (imported) {
    const { request, binding } = imported;
    const isWhole = binding.imported === NAMESPACE || (binding.imported === "default" && request.kind === "import");
    const module = evaluator.moduleOf(frame, request, isWhole ? binding : undefined);
    return isWhole ? module : evaluator.get(module, binding.imported);
  }
  // What follows looks at every reference, and in minified code a variable has thousands.
  evaluator.sources.step(variable.references.length);
  const id = variable.identifiers.at(-1) as Node;
  const declaration = parentOf(id);
  const adopt = (term: Term) => {
    if (!frame.caller) evaluator.helpers.push(helperOfVariable(variable, tree));
    return term;
  };
  if (isGlobalObject(id, tree)) {
    const init = declaration.type === "VariableDeclarator" ? declaration.init : undefined;
    return adopt(evaluator.globalObject(init ?? id, frame));
  }
  if (reassignmentOf(variable) && !isTemporary(evaluator, variable)) return UNKNOWN;
  if (isFunction(declaration) && declaration.id === id) return adopt({ is: "function", node: declaration, frame });
  if (declaration.type === "ClassDeclaration") {
    const statics = evaluateClass(declaration, frame);
    return statics === UNKNOWN ? statics : adopt(statics);
  }
  if (declaration.type === "RestElement") return restValueOf(evaluator, variable, parentOf(declaration), frame);
  if (declaration.type !== "VariableDeclarator" || /^For(?:In|Of)/.test(parentOf(parentOf(declaration)).type))
    return UNKNOWN;

  const { init } = declaration;
  const term = init ? evaluator.withoutEffects(() => evaluate(evaluator, init, frame)) : undefined;
  const mayChange = variable.references.some(({ node }) => {
    const { role, member } = useOf(node, tree);
    const changes = role === "patch" || member?.role === "write" || CHANGING_METHODS.has(member?.name ?? "");
    return changes && !evaluator.covers(node);
  });
  return is(term, "unknown") || (mayChange && !isPrimitive(term)) ? UNKNOWN : adopt(term);
}

export function readVariable(evaluator: Evaluator, node: NodeOf<"Identifier">, from: Frame): Term {
  const found = resolve(node, from);
  if (!found) {
    if (GLOBAL_OBJECTS.includes(node.name)) return evaluator.globalObject(node, from);
    if (node.name === "exports") return evaluator.ownExports(from);
    if (node.name === "arguments") return evaluator.arguments.at(-1) ?? UNKNOWN;
    return node.name === "undefined" ? undefined : { is: "builtin", name: node.name };
  }
  const { variable } = found;
  const frame = holderOf(variable, found.frame);
  if (!frame.values.has(variable)) {
    // `const a = b, b = a` must end.
    frame.values.set(variable, UNKNOWN);
    frame.values.set(variable, initialValueOf(evaluator, variable, frame));
  }
  return frame.values.get(variable);
}

function bindVariable(evaluator: Evaluator, node: NodeOf<"Identifier">, term: Term, from: Frame): void {
  const found = resolve(node, from);
  if (!found) return evaluator.set(evaluator.globalObject(node, from), node.name, term, node);
  const { variable } = found;
  const isDeclaration = variable.identifiers.includes(node);
  const frame = isDeclaration ? found.frame : holderOf(variable, found.frame);
  const isOuter = !frame.parent && !frame.caller;
  // What the injection declares must not be needed once it is gone.
  const isOwn = isDeclaration
    ? variable.identifiers.some((id) => !evaluator.covers(id)) ||
      variable.references.every((each) => evaluator.covers(each.node))
    : variable.identifiers.some((id) => evaluator.covers(id)) || isTemporary(evaluator, variable);
  if (isOuter && !isOwn && !contains(parentOf(node), variable.scope.node)) evaluator.unsupported(node);
  if (isOuter && !isDeclaration) readVariable(evaluator, node, from);
  const before = frame.values.get(variable);
  const isUncertain = evaluator.undecidedTests > 0 && !isDeclaration && before !== undefined && before !== term;
  frame.values.set(variable, isUncertain ? UNKNOWN : term);
}

/** Gives a term to a pattern, a variable or a member. */
export function bind(evaluator: Evaluator, target: Node, term: Term, frame: Frame): void {
  const node = unwrap(target);
  if (node.type === "Identifier") bindVariable(evaluator, node, term, frame);
  else if (node.type === "MemberExpression")
    evaluator.set(evaluate(evaluator, node.object, frame), evaluateKey(evaluator, node, frame), term, node);
  else if (node.type === "AssignmentPattern")
    bind(evaluator, node.left, term === undefined ? evaluate(evaluator, node.right, frame) : term, frame);
  else if (node.type === "ArrayPattern") bindList(evaluator, node.elements, term, frame);
  else if (node.type === "ObjectPattern") {
    const taken: Term[] = [];
    for (const property of node.properties) {
      if (property.type === "Property") {
        taken.push(evaluateKey(evaluator, property, frame));
        bind(evaluator, property.value, evaluator.get(term, taken.at(-1)), frame);
      } else bind(evaluator, property.argument, restOf(evaluator, term, taken), frame);
    }
  } else evaluator.unsupported(node);
}

export function bindList(evaluator: Evaluator, targets: readonly (Node | null)[], list: Term, frame: Frame): void {
  for (const [index, target] of targets.entries()) {
    if (target?.type === "RestElement")
      bind(evaluator, target.argument, Array.isArray(list) ? list.slice(index) : UNKNOWN, frame);
    else if (target) bind(evaluator, target, Array.isArray(list) ? list[index] : UNKNOWN, frame);
  }
}
