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
import { siblingsOf } from "../nodes.js";
import { aidOfVariable } from "./aids.js";
import type { Folder } from "./evaluator.js";
import { fold, foldClass, foldKey } from "./expressions.js";
import { isAmbient, isGlobalObject } from "./global-object.js";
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

/** `var key` above the loops that use it, or `let code = ""` that only the hack adds to. */
function isScratch(folder: Folder, { references, identifiers }: Variable): boolean {
  const heads = new Set(references.flatMap(({ node }) => [node.parent, node.parent?.parent]));
  const isLoopVariable = (node: Node) => {
    for (let at = node.parent; at; at = at.parent) if (at.type.startsWith("For") && heads.has(at)) return true;
    return false;
  };
  const declaration = parentOf(identifiers[0] as Node);
  const isBlank = declaration.type === "VariableDeclarator" && !declaration.init;
  return references.every(({ node }) => folder.covers(node) || (isBlank && isLoopVariable(node)));
}

const restOf = (folder: Folder, object: Term, taken: readonly Term[]): Term =>
  recordOf(folder.entriesOf(object)?.filter(([key]) => !taken.includes(key)));

/** The value of `named` in `const { default: _, ...named } = math`, if only the injection uses it. */
function restValueOf(folder: Folder, variable: Variable, pattern: Node, frame: Frame): Term {
  const { tree } = frame.requests;
  const declarator = parentOf(pattern);
  const init = declarator.type === "VariableDeclarator" ? declarator.init : undefined;
  if (pattern.type !== "ObjectPattern" || !init) return UNKNOWN;
  if (!variable.references.every(({ node }) => folder.covers(node))) return UNKNOWN;
  const others = pattern.properties.filter((each) => each.type === "Property");
  const taken = others.map((each) => foldKey(folder, each, frame));
  const statement = parentOf(declarator) as NodeOf<"VariableDeclaration">;
  const isOnlyUsed = others.every(({ value }) => tree.variableOf(value)?.references.length === 0);
  if (isOnlyUsed && statement.declarations.length === 1 && siblingsOf(statement) && !frame.caller)
    folder.aids.push({ ...aidOfVariable(variable, tree), span: spanOf(declarator), statement: spanOf(statement) });
  return folder.aside(() => restOf(folder, fold(folder, init, frame), taken));
}

/** The value of a variable that the hack does not set itself. */
function initialValueOf(folder: Folder, variable: Variable, frame: Frame): Term {
  const { tree, byVariable } = frame.requests;
  const imported = byVariable.get(variable);
  if (imported) {
    const { request, binding } = imported;
    const isWhole = binding.imported === NAMESPACE || (binding.imported === "default" && request.kind === "import");
    const module = folder.moduleOf(frame, request, isWhole ? binding : undefined);
    return isWhole ? module : folder.get(module, binding.imported);
  }
  const id = variable.identifiers.at(-1) as Node;
  const declaration = parentOf(id);
  const adopt = (term: Term) => {
    if (!frame.caller) folder.aids.push(aidOfVariable(variable, tree));
    return term;
  };
  if (isGlobalObject(id, tree)) {
    const init = declaration.type === "VariableDeclarator" ? declaration.init : undefined;
    return adopt(folder.meetGlobal(init ?? id, frame));
  }
  if (reassignmentOf(variable) && !isScratch(folder, variable)) return UNKNOWN;
  if (isFunction(declaration) && declaration.id === id) return adopt({ is: "function", node: declaration, frame });
  if (declaration.type === "ClassDeclaration") {
    const statics = foldClass(declaration, frame);
    return statics === UNKNOWN ? statics : adopt(statics);
  }
  if (declaration.type === "RestElement") return restValueOf(folder, variable, parentOf(declaration), frame);
  if (declaration.type !== "VariableDeclarator" || /^For(?:In|Of)/.test(parentOf(parentOf(declaration)).type))
    return UNKNOWN;

  const term = declaration.init ? folder.aside(() => fold(folder, declaration.init as Node, frame)) : undefined;
  const mayChange = variable.references.some(({ node }) => {
    const { role, member } = useOf(node, tree);
    const changes = role === "patch" || member?.role === "write" || CHANGING_METHODS.has(member?.name ?? "");
    return changes && !folder.covers(node);
  });
  return is(term, "unknown") || (mayChange && !isPrimitive(term)) ? UNKNOWN : adopt(term);
}

export function readVariable(folder: Folder, node: NodeOf<"Identifier">, from: Frame): Term {
  const found = resolve(node, from);
  if (!found) {
    if (GLOBAL_OBJECTS.includes(node.name)) return folder.meetGlobal(node, from);
    if (node.name === "exports") return folder.ownExports(from);
    if (node.name === "arguments") return folder.arguments.at(-1) ?? UNKNOWN;
    return node.name === "undefined" ? undefined : { is: "builtin", name: node.name };
  }
  const { variable } = found;
  const frame = holderOf(variable, found.frame);
  if (!frame.values.has(variable)) {
    // `const a = b, b = a` must end.
    frame.values.set(variable, UNKNOWN);
    frame.values.set(variable, initialValueOf(folder, variable, frame));
  }
  return frame.values.get(variable);
}

function bindVariable(folder: Folder, node: NodeOf<"Identifier">, term: Term, from: Frame): void {
  const found = resolve(node, from);
  if (!found) return folder.set(folder.meetGlobal(node, from), node.name, term, node);
  const { variable } = found;
  const isDeclaration = variable.identifiers.includes(node);
  const frame = isDeclaration ? found.frame : holderOf(variable, found.frame);
  const isOuter = !frame.parent && !frame.caller;
  // What the hack declares must not be needed once it is gone.
  const isOwn = isDeclaration
    ? variable.identifiers.some((id) => !folder.covers(id)) ||
      variable.references.every((each) => folder.covers(each.node))
    : variable.identifiers.some((id) => folder.covers(id)) || isScratch(folder, variable);
  if (isOuter && !isOwn && !contains(parentOf(node), variable.scope.node)) folder.other(node);
  if (isOuter && !isDeclaration) readVariable(folder, node, from);
  const before = frame.values.get(variable);
  const isUncertain = folder.doubts > 0 && !isDeclaration && before !== undefined && before !== term;
  frame.values.set(variable, isUncertain ? UNKNOWN : term);
}

/** Gives a term to a pattern, a variable or a member. */
export function bind(folder: Folder, target: Node, term: Term, frame: Frame): void {
  const node = unwrap(target);
  if (node.type === "Identifier") bindVariable(folder, node, term, frame);
  else if (node.type === "MemberExpression")
    folder.set(fold(folder, node.object, frame), foldKey(folder, node, frame), term, node);
  else if (node.type === "AssignmentPattern")
    bind(folder, node.left, term === undefined ? fold(folder, node.right, frame) : term, frame);
  else if (node.type === "ArrayPattern") bindList(folder, node.elements, term, frame);
  else if (node.type === "ObjectPattern") {
    const taken: Term[] = [];
    for (const property of node.properties) {
      if (property.type === "Property") {
        taken.push(foldKey(folder, property, frame));
        bind(folder, property.value, folder.get(term, taken.at(-1)), frame);
      } else bind(folder, property.argument, restOf(folder, term, taken), frame);
    }
  } else folder.other(node);
}

export function bindList(folder: Folder, targets: readonly (Node | null)[], list: Term, frame: Frame): void {
  for (const [index, target] of targets.entries()) {
    if (target?.type === "RestElement")
      bind(folder, target.argument, Array.isArray(list) ? list.slice(index) : UNKNOWN, frame);
    else if (target) bind(folder, target, Array.isArray(list) ? list[index] : UNKNOWN, frame);
  }
}
