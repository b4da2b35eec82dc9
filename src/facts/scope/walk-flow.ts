// Flow's nodes are Babel's, which oxc's types do not describe.
import { childKeysOf, type Node } from "./nodes.js";
import { ANY_MEANING, TYPE, VALUE } from "./scope.js";
import type { Loose, Walk } from "./walk.js";

/** What Flow adds to a class under keys that oxc does not have. */
export const FLOW_CLASS_KEYS = ["superTypeParameters", "mixins"];

/** These keys hold a name that is no reference. */
const LABELS = new Set(["id", "key", "name", "label"]);

const partsOf = (node: Node): string[] => childKeysOf(node).filter((key) => !LABELS.has(key));

function visitReference(walk: Walk, node: Node, meaning: number): void {
  const { context } = walk;
  walk.context = "type";
  walk.entity((node as unknown as Loose).id as Node, node, meaning);
  walk.children(node, partsOf(node));
  walk.context = context;
}

/** The caller leaves the scope. */
function visitGeneric(walk: Walk, node: Node): void {
  walk.enter(node);
  walk.erased(node, ["typeParameters", ...partsOf(node).filter((key) => key !== "typeParameters")]);
}

export function visitFlow(walk: Walk, node: Node): void {
  const { id, key, value, declaration, source } = node as unknown as Loose;
  const type: string = node.type;
  switch (type) {
    case "GenericTypeAnnotation":
      return visitReference(walk, node, (node.parent?.type as string) === "TypeofTypeAnnotation" ? VALUE : ANY_MEANING);
    case "InterfaceExtends":
    case "ClassImplements":
      return visitReference(walk, node, ANY_MEANING);
    case "TypeParameter":
      walk.declare({ ...node, type: "Identifier" } as Node, node, TYPE);
      return walk.erased(node, partsOf(node));
    case "TypeAlias":
    case "OpaqueType":
    case "InterfaceDeclaration":
    case "DeclareTypeAlias":
    case "DeclareOpaqueType":
    case "DeclareInterface":
      walk.declare(id, node, TYPE);
      return visitGeneric(walk, node);
    case "DeclareClass":
    case "DeclareFunction":
    case "DeclareVariable":
      walk.declare(id, node, ANY_MEANING);
      if (id) walk.erased(id, ["typeAnnotation"]);
      return visitGeneric(walk, node);
    case "EnumDeclaration":
    case "DeclareEnum":
      return walk.declare(id, node, ANY_MEANING);
    case "FunctionTypeAnnotation":
    case "DeclareModule":
      return visitGeneric(walk, node);
    case "DeclareExportDeclaration":
      walk.visit(declaration, node);
      for (const item of (!source && (node as { specifiers?: Loose[] }).specifiers) || []) {
        item.parent = node;
        walk.entity(item.local as Node, item as unknown as Node, ANY_MEANING);
      }
      return;
    case "ObjectTypeIndexer":
      return walk.all([key ?? null, value ?? null], node);
    default:
      if (/^(?:ObjectType|FunctionTypeParam|TupleType)|TypeAnnotation$|^TypeParameter/.test(type))
        walk.erased(node, partsOf(node));
      else walk.children(node);
  }
}
