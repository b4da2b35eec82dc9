// Under `emitDecoratorMetadata`, the compiler turns some type annotations into code that runs with the class:
//
//   class Post { @Column author: User; tags: Tag[]; @Column likes: User[] }
//
// passes `User` to `Reflect.metadata` for `author`. `tags` has no decorator, and `likes` is only an `Array` there.
import type { MethodDefinition } from "oxc-parser";
import type { Use } from "../types.js";
import type { Node, NodeOf } from "./nodes.js";
import { dottedName, keyOf, nameOf, parentOf } from "./nodes.js";

const isDecorated = (node: Node): boolean => Boolean((node as { decorators?: Node[] }).decorators?.length);

const isNullish = ({ type }: Node): boolean => type === "TSNullKeyword" || type === "TSUndefinedKeyword";

/** The types of which a union, an intersection or a conditional type may be one. */
function alternativesOf(type: Node): Node[] {
  if (type.type === "TSParenthesizedType") return alternativesOf(type.typeAnnotation);
  if (type.type === "TSConditionalType") return [type.trueType, type.falseType].flatMap(alternativesOf);
  return type.type === "TSUnionType" || type.type === "TSIntersectionType"
    ? type.types.flatMap(alternativesOf)
    : [type];
}

function hasMetadata(method: MethodDefinition): boolean {
  const body = parentOf(method) as NodeOf<"ClassBody">;
  if (method.value.params.some(isDecorated)) return true;
  if (method.kind === "constructor") return isDecorated(parentOf(body));
  // A getter and its setter share their decorators.
  const isSameAccessor = (other: Node) => method.kind !== "method" && keyOf(other) === keyOf(method);
  return body.body.some((member) => (member === method || isSameAccessor(member)) && isDecorated(member));
}

/** Whether the property, parameter or method that has this annotation gets metadata. */
function isSerialized(annotation: Node): boolean {
  let owner = parentOf(annotation);
  if (/^(?:TSAbstract)?(?:PropertyDefinition|AccessorProperty)$/.test(owner.type)) return isDecorated(owner);
  while (/^(?:Identifier|\w+Pattern|RestElement|TSParameterProperty)$/.test(owner.type)) owner = parentOf(owner);
  const method = owner.type === "FunctionExpression" ? parentOf(owner) : undefined;
  return method?.type === "MethodDefinition" && hasMetadata(method);
}

const WRAPPERS = /^TS(?:Parenthesized|Union|Intersection|Conditional)Type$/;

/** Whether a name in a type ends up in decorator metadata. */
export function metadataUseOf(name: Node): Use["keepsImport"] {
  let reference = parentOf(name);
  while (reference.type === "TSQualifiedName") reference = parentOf(reference);
  if (reference.type !== "TSTypeReference") return undefined;
  let type: Node = reference;
  while (WRAPPERS.test(parentOf(type).type)) type = parentOf(type);
  // For `...users: User[]` it is the type of an element.
  const list = parentOf(type).type === "TSTypeParameterInstantiation" ? parentOf(parentOf(type)) : parentOf(type);
  const isRest = list.type !== "TSTypeAnnotation" && list.parent?.parent?.type === "RestElement";
  const annotation = parentOf(isRest ? list : type);
  if (annotation.type !== "TSTypeAnnotation" || !isSerialized(annotation)) return undefined;

  const alternatives = alternativesOf(type).filter((each) => each.type !== "TSNeverKeyword");
  const isSame = (other: Node) =>
    other === reference ||
    (other.type === "TSTypeReference" && parentOf(name) === reference && dottedName(other.typeName) === nameOf(name));
  if (!alternatives.includes(reference) || !alternatives.every((each) => isSame(each) || isNullish(each)))
    return undefined;
  return alternatives.some(isNullish) ? "in-nullable-metadata" : "in-metadata";
}
