import { childKeysOf, type Node, type NodeOf, nameOf } from "./nodes.js";
import { ANY_MEANING, CONTAINER, TYPE, VALUE } from "./scope.js";
import type { Walk } from "./walk.js";
import { visitSignature } from "./walk-functions.js";

export function visitTypeScript(walk: Walk, node: Node): void {
  const outer = walk.scope;
  const context = walk.context;
  switch (node.type) {
    case "TSAsExpression":
    case "TSSatisfiesExpression":
    case "TSTypeAssertion":
      walk.visit(node.expression, node);
      walk.erased(node, ["typeAnnotation"]);
      break;
    case "TSInterfaceDeclaration":
    case "TSTypeAliasDeclaration":
      walk.declare(node.id, node, TYPE);
      walk.enter(node);
      walk.erased(node, childKeysOf(node).slice(1));
      break;
    case "TSTypeParameter":
      walk.declare(node.name, node, TYPE, node.parent?.type === "TSInferType" ? walk.inferScope : outer);
      walk.erased(node, ["constraint", "default"]);
      break;
    case "TSConditionalType": {
      walk.visit(node.checkType, node);
      const inferScope = walk.inferScope;
      walk.enter(node);
      walk.inferScope = walk.scope;
      walk.visit(node.extendsType, node);
      walk.inferScope = inferScope;
      walk.visit(node.trueType, node);
      walk.scope = outer;
      walk.visit(node.falseType, node);
      break;
    }
    case "TSMappedType":
      walk.enter(node);
      walk.declare(node.key, node, TYPE);
      walk.children(node, childKeysOf(node), "key");
      break;
    case "TSMethodSignature":
    case "TSFunctionType":
    case "TSConstructorType":
    case "TSCallSignatureDeclaration":
    case "TSConstructSignatureDeclaration":
      if (node.type === "TSMethodSignature" && node.computed) walk.visit(node.key, node);
      walk.enter(node);
      visitSignature(walk, node);
      break;
    case "TSPropertySignature":
    case "TSAbstractPropertyDefinition":
    case "TSAbstractAccessorProperty":
    case "TSAbstractMethodDefinition":
      walk.context = "type";
      walk.children(node, childKeysOf(node), node.computed ? undefined : "key");
      break;
    case "TSIndexSignature":
      for (const parameter of node.parameters) walk.visit(parameter.typeAnnotation, node);
      walk.visit(node.typeAnnotation, node);
      break;
    case "TSNamedTupleMember":
      walk.visit(node.elementType, node);
      break;
    case "TSTypeQuery":
      walk.entity(node.exprName, node, VALUE);
      walk.visit(node.typeArguments, node);
      break;
    case "TSInterfaceHeritage":
    case "TSClassImplements":
      walk.context = "type";
      walk.entity(node.expression, node, TYPE);
      walk.visit(node.typeArguments, node);
      break;
    case "TSImportType":
      walk.sites.push(node);
      walk.visit(node.typeArguments, node);
      break;
    case "TSImportEqualsDeclaration":
      walk.declare(node.id, node, ANY_MEANING);
      if (node.moduleReference.type !== "TSExternalModuleReference") walk.entity(node.moduleReference, node, CONTAINER);
      break;
    case "TSExportAssignment":
      walk.entity(node.expression, node, ANY_MEANING);
      break;
    case "TSEnumDeclaration":
      walk.declare(node.id, node, ANY_MEANING);
      enterMerged(walk, node, outer.variables?.get(node.id.name));
      for (const member of node.body.members) {
        member.parent = node;
        walk.declare({ ...member.id, name: nameOf(member.id) } as Node, member, VALUE | TYPE);
        walk.visit(member.initializer, member);
      }
      break;
    case "TSModuleDeclaration":
      visitNamespace(walk, node);
      break;
    case "TSNamespaceExportDeclaration":
      break;
    default:
      walk.children(node);
  }
  walk.scope = outer;
  walk.context = context;
}

/** Enums of one name see each other's members, and so do namespaces. An enum and a namespace do not. */
function enterMerged(walk: Walk, node: Node, identity: unknown): void {
  walk.enter(node);
  const merged = node.type === "TSEnumDeclaration" ? walk.mergedEnums : walk.mergedNamespaces;
  walk.scope.variables = merged.get(identity) ?? new Map();
  merged.set(identity, walk.scope.variables);
}

function visitNamespace(walk: Walk, node: NodeOf<"TSModuleDeclaration">): void {
  let first: Node = node.id;
  while (first.type === "TSQualifiedName") first = first.left;
  const isAmbient = first.type !== "Identifier" || node.global;
  if (isAmbient) walk.sites.push(node);
  else walk.declare(first, node, VALUE | CONTAINER);
  if (node.declare) walk.context = "type";
  if (!node.body) return;

  enterMerged(walk, node, isAmbient ? node : walk.scope.variables?.get(nameOf(first)));
  const shared = walk.scope;
  shared.open = isAmbient;
  for (let name: Node = node.id; name.type === "TSQualifiedName"; name = name.left) {
    walk.declare(name.right, node, VALUE | CONTAINER);
  }
  node.body.parent = node;
  walk.enter(node.body, true);
  walk.all(node.body.body, node.body);
  const exported = node.body.body.filter(({ type }) => type === "ExportNamedDeclaration" || walk.context === "type");
  for (const [name, variable] of walk.scope.variables ?? []) {
    const { start } = variable.identifiers[0] as Node;
    if (exported.some((part) => part.start <= start && start < part.end)) shared.variables?.set(name, variable);
  }
}
