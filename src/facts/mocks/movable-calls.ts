import type { Requests } from "../imports/requests.js";
import { dottedName, isFunction, keyOf, type Node, type NodeOf, parentOf, spanOf, unwrap } from "../scope/nodes.js";
import type { Tree } from "../scope/tree.js";
import type { Span } from "../types.js";

/** A statement such as `jest.mock("m", () => ({ a, b }))` that is understood well enough to be moved. */
export interface MockCall extends Span {
  /** Absent for an automatic mock. */
  factory?: MockFactory;
  /** The importers are compiled to CommonJS, so they find a default export only in an object marked `__esModule`. */
  needsModuleMark: boolean;
}

/** The object that a mock's factory returns. */
export interface MockFactory {
  /** The object that it returns. */
  object: Span;
  members: FactoryMember[];
  /** It does nothing but fetch the real module and return the object, so it can stand twice. */
  isCopyable: boolean;
}

export interface FactoryMember extends Span {
  /** Absent for a spread of the real module. */
  name?: string;
  key?: Span;
  isShorthand?: boolean;
}

const COMMONJS_MOCKS = ["jest.mock", "jest.doMock"];
const MOVABLE = [...COMMONJS_MOCKS, "jest.unstable_mockModule", "vi.mock", "vi.doMock"];

type FunctionNode = NodeOf<"ArrowFunctionExpression" | "FunctionExpression" | "FunctionDeclaration">;

/** `jest.requireActual("m")`, `await vi.importActual("m")`, `await importOriginal()`, or a variable used once that holds one. */
function isActual(expression: Node, factory: FunctionNode, specifier: string, requests: Requests): boolean {
  const node = unwrap(expression);
  if (node.type === "AwaitExpression") return isActual(node.argument, factory, specifier, requests);
  if (node.type === "CallExpression") {
    const isOriginal = factory.params[0] && dottedName(node.callee) === dottedName(factory.params[0]);
    return (
      isOriginal || (dottedName(node.callee).endsWith("Actual") && requests.byNode.get(node)?.specifier === specifier)
    );
  }
  const variable = requests.tree.variableOf(node);
  const declarator = variable?.identifiers[0]?.parent;
  const isLocal =
    declarator?.type === "VariableDeclarator" && declarator.start > factory.start && variable?.references.length === 1;
  return isLocal && declarator.init !== null && isActual(declarator.init, factory, specifier, requests);
}

function factoryOf(node: Node, specifier: string, requests: Requests): MockFactory | undefined {
  if (!isFunction(node) || !node.body) return undefined;
  const statements = node.body.type === "BlockStatement" ? node.body.body : [];
  const last = statements.at(-1);
  const result = last?.type === "ReturnStatement" ? last.argument : node.body;
  const object = result && unwrap(result);
  if (object?.type !== "ObjectExpression") return undefined;

  const members: FactoryMember[] = [];
  for (const property of object.properties) {
    const name = keyOf(property);
    if (property.type === "Property" && name !== undefined) {
      members.push({ ...spanOf(property), name, key: spanOf(property.key), isShorthand: property.shorthand });
    } else if (property.type === "SpreadElement" && isActual(property.argument, node, specifier, requests)) {
      // The real module must not overwrite what comes before it.
      if (members.some((member) => member.name !== "__esModule")) return undefined;
      members.push(spanOf(property));
    } else return undefined;
  }
  const spreads = members.filter(({ name }) => name === undefined).length;
  // Any other use of the real module may ask it for a name that lives elsewhere.
  const fetches = requests.list.filter(
    (each) => each.kind === "path" && each.specifier === specifier && each.start > node.start && each.end < node.end,
  );
  const originals = node.params.flatMap((parameter) => requests.tree.variableOf(parameter)?.references ?? []);
  if (fetches.length + originals.length !== spreads) return undefined;
  const fetchesActual = (statement: Node) =>
    statement.type === "VariableDeclaration" &&
    statement.declarations.every(({ init }) => init && isActual(init, node, specifier, requests));
  return {
    object: spanOf(object),
    members,
    isCopyable: statements.slice(0, -1).length <= spreads && statements.slice(0, -1).every(fetchesActual),
  };
}

/** By the offset of their requests. */
export function mockCallsOf(_tree: Tree, requests: Requests): Map<number, MockCall> {
  const calls = new Map<number, MockCall>();
  for (const [node, { kind, specifier, start }] of requests.byNode) {
    if (kind !== "mock" || node.type !== "CallExpression" || !MOVABLE.includes(dottedName(node.callee))) continue;
    const statement = parentOf(node);
    const [, second, third] = node.arguments;
    const factory = second && factoryOf(second, specifier, requests);
    const isInList =
      statement.type === "ExpressionStatement" && /^(?:Program|BlockStatement)$/.test(parentOf(statement).type);
    const needsModuleMark = COMMONJS_MOCKS.includes(dottedName(node.callee));
    if (isInList && !third && (factory || !second))
      calls.set(start, { ...spanOf(statement), factory, needsModuleMark });
  }
  return calls;
}
