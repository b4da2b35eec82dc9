// Turning the uses of a module's object (`m.a`, `const { a } = m`) into bindings of their own.

import type { Binding, Destructuring, Request, Span, Use } from "../../facts/types.js";
import type { Graph } from "../../graph/graph.js";
import { isCompiledByName } from "../../graph/interop/compiler-names.js";
import { memberOf } from "../../graph/interop/member.js";
import type { Module } from "../../graph/module.js";
import { copyHazardOf } from "../../graph/mutation/copies.js";
import { COMMENT } from "../../source/comments.js";
import { type Edit, type NewBinding, replace } from "../contract/change.js";
import { flag } from "../contract/options.js";
import { isUsedAtRunTime, type MemberUse } from "../questions/members.js";
import { aliasFor, isHookName } from "./aliases.js";
import { ast, code } from "./code.js";
import { unpack } from "./unpack.js";

/** Whether a member that is only used in types should be imported with `type`. */
export function needsTypeMark(graph: Graph, module: Module, request: Request, use: MemberUse): boolean {
  const { facts, runtime } = module;
  if (isUsedAtRunTime(use) || facts.language === "js") return false;
  // Unlike TypeScript's, Flow's `typeof` needs a value.
  if (facts.language === "flow" && use.roles.has("typeof")) return false;
  const member = memberOf(graph, module, request, use.name);
  const isType = member.status === "present" && member.meaning === "type";
  // Decorator metadata refers to a class that the source only uses as a type.
  if (runtime.emitsMetadata) return isType || (member.status !== "present" && !module.runtime.elidesImports);
  const isHabit = facts.requests.some(
    ({ kind, bindings }) => kind === "import" && bindings.some(({ typeOnly }) => typeOnly),
  );
  if (runtime.markImportedTypes || facts.language === "flow") return true;
  return module.project.houseStyleOf(module.path).typeImports.isMarked ?? isHabit;
}

export interface Rebinding {
  bindings: NewBinding[];
  edits: Edit[];
}

/** The option `--keep-prefix`, which `rebind` reads. */
export const keepPrefix = flag("Bind a namespace's `area` as `shapes_area`");

interface Naming {
  /** Bind `area` as `shapes_area` even where `area` is free. */
  keepPrefix?: boolean;
  /** The change itself creates the members, as constants. */
  areConstant?: boolean;
}

function candidatesFor({ specifier }: Request, object: string, member: string, { keepPrefix }: Naming): string[] {
  if (isCompiledByName(specifier, member)) return [member];
  const alias = aliasFor(object, member);
  if (keepPrefix) return [isHookName(member) ? alias : `${object}_${member}`];
  return [member === "default" ? object : member, alias];
}

/** New bindings for the members, and the edits that make each use of the object a use of one of them. */
export function rebind(
  graph: Graph,
  module: Module,
  request: Request,
  object: Binding,
  members: ReadonlyMap<string, MemberUse>,
  naming: Naming = {},
): Rebinding {
  const edits: Edit[] = [];
  const bindings = new Map<string, NewBinding>();
  const folded: NewBinding[] = [];
  const bindingOf = (name: string): NewBinding => {
    const use = members.get(name) as MemberUse;

    const binding = bindings.get(name) ?? {
      imported: name,
      candidates: candidatesFor(request, object.local, name, naming),
      typeOnly: needsTypeMark(graph, module, request, use),
      usedAs: { tag: use.roles.has("tag"), type: use.roles.has("type") || use.roles.has("doc") },
    };
    bindings.set(name, binding);
    return binding;
  };
  /** In JavaScript a type cannot be imported, so JSDoc names its module instead. */
  const isDocOnly = (name: string) => {
    if (module.facts.language !== "js" || isUsedAtRunTime(members.get(name) as MemberUse)) return false;
    const member = memberOf(graph, module, request, name);
    return member.status !== "present" || member.meaning !== "value" || request.kind !== "import";
  };

  const links: Use[] = [];
  for (const use of object.uses) {
    const { member, pattern } = use;
    if (member?.role === "link") links.push(use);
    else if (member && isDocOnly(member.name))
      edits.push(replace(module, use, ast.importExpression(code.verbatim(module, request.literal))));
    else if (member) edits.push(replace(module, member, ...commentsWithin(module, member), bindingOf(member.name)));
    else if (pattern?.declarator?.statement && !naming.keepPrefix && canFold(graph, module, request, pattern, naming)) {
      const frees = pattern.properties.map(({ local }) => local as string);
      folded.push(...pattern.properties.map(({ name, local }) => ({ imported: name, local })));
      edits.push({ kind: "remove", module, span: pattern.declarator.statement, frees });
    } else if (pattern) edits.push(...unpack(module, use, pattern, bindingOf));
  }
  for (const { member } of links) {
    const binding = member && bindings.get(member.name);
    if (member && binding) edits.push(replace(module, member, binding));
  }
  return { bindings: [...folded, ...bindings.values()], edits };
}

const COMMENT_OR_STRING = new RegExp(String.raw`${COMMENT}|(["'\x60])(?:\\[\s\S]|[^\\])*?\1`, "g");

/** Comments between the object and its member are kept, in front of the name. */
function commentsWithin(module: Module, member: Span): string[] {
  const text = module.textOf(member);
  const comments = text.includes("/") ? (text.match(COMMENT_OR_STRING) ?? []).filter(([first]) => first === "/") : [];
  // A line break after `return` would end the statement.
  return comments.map(
    (comment) =>
      `/* ${comment
        .replace(/^\/[/*]+|\*\/$/g, "")
        .replace(/\*\/|\s+/g, " ")
        .trim()} */ `,
  );
}

/** `const { a } = m` at the top level can itself become the import, if a copy and the binding can never differ. */
function canFold(
  graph: Graph,
  module: Module,
  request: Request,
  { declarator, properties }: Destructuring,
  { areConstant }: Naming,
): boolean {
  const isTop =
    declarator?.scope.start === 0 && declarator.scope.end === module.text.length && declarator.keyword !== "var";
  if (!isTop || properties.length === 0 || request.declarator?.scope.start) return false;
  if (/\/[/*]/.test(module.textOf(declarator))) return false;
  return properties.every(
    ({ name, constant, hasDefault }) =>
      constant && !hasDefault && !copyHazardOf(graph, module, request, areConstant ? [] : [name]),
  );
}

/** Whether the compiler or a lint rule requires `type` on an imported type. */
export const marksTypes = ({ runtime, project, path }: Module): boolean =>
  runtime.markImportedTypes || project.houseStyleOf(path).typeImports.isMarked === true;
