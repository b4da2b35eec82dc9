// Who uses the exported object: those who only read its members, and those who need the object itself.
import type { Binding, Edit, ExportReference, MemberUse, Module, Place, Request, Role } from "../../src/sdk/index.js";
import { finalRole, isCall, isObstacle, membersUsedBy, NAMESPACE, rebind } from "../../src/sdk/index.js";
import { type ObjectLayout, requestOf } from "./layout.js";
import type { Expanding } from "./options.js";

export interface MemberReader {
  module: Module;
  request: Request;
  binding: Binding;
  members: Map<string, MemberUse>;
}

export interface ObjectRequirement {
  why: string;
  cause?: Place;
  /** It neither changes the object nor would notice new exports, so other users may still become named imports. */
  isHarmless?: boolean;
}

const LOOKING: ReadonlySet<Role> = new Set(["inspect", "destructure", "member", "type", "typeof", "doc", "link"]);

/** Why a member must be reached through the object. */
function whyMemberRequiresObject(layout: ObjectLayout, name: string, mayBeCalled: boolean): string | undefined {
  const last = layout.keys.find((key) => key.name === name)?.last;
  if (!last) return `it has no \`${name}\` to import`;
  if (name === "default") return "its `default` member is read";
  if (!mayBeCalled) return undefined;
  const readsThis =
    last.kind === "own"
      ? last.needsReceiver || importedNeedsReceiver(layout, name)
      : layout.graph.readsReceiver(layout.module, requestOf(layout, last), [name]);
  return readsThis ? `\`${name}\` reads \`this\`` : undefined;
}

/** `{ ...a, run: b.run }` */
function importedNeedsReceiver({ graph, module }: ObjectLayout, name: string): boolean {
  const { commonjs, exports, requests } = module.facts;
  const shape = commonjs ?? exports.find((each) => each.name === "default")?.shape;
  const entry = shape?.entries.findLast((each) => each.kind === "member" && each.name === name);
  const value = entry?.kind === "member" ? entry.value : undefined;
  return (
    value?.kind === "imported" &&
    graph.readsReceiver(module, requests[value.request] as Request, value.path) !== undefined
  );
}

const PASSED_ON = "it is passed on, or reached through its module";

/** What one binding of the object does with it. Undefined if it would work with named exports as it is. */
function useBy(
  context: Expanding,
  layout: ObjectLayout,
  { module, request, binding }: ExportReference,
): MemberReader | ObjectRequirement | undefined {
  const cause = module.at(binding);
  if (request.kind !== "import" && request.kind !== "import-equals") return { why: PASSED_ON, cause };
  const members = membersUsedBy(module, binding);
  if (isObstacle(members)) {
    const isHarmless = binding.uses.every(
      ({ role, member }) => LOOKING.has(role) && (!member || member.role === "read"),
    );
    return { why: "it is used as a whole", cause: members.cause, isHarmless };
  }
  for (const { name, first, firstCall } of members.values()) {
    const why = whyMemberRequiresObject(layout, name, firstCall !== undefined);
    if (why) return { why, cause: module.at(first) };
  }
  if (request.kind === "import-equals" && !module.runtime.elidesImports) return undefined;
  const isEditable = [request, ...binding.uses].every((span) => context.canEdit(module, span));
  return isEditable
    ? { module, request, binding, members }
    : { why: "this run may not edit one of its users", cause, isHarmless: true };
}

/** `require` and `import * as` find the members of an `export =` on the module too, but would see those of a default as new. */
function* requirementsThroughModule(layout: ObjectLayout): Iterable<ObjectRequirement> {
  const { graph, module: owner, spelling, keys } = layout;
  const { whole, members } = graph.objectUsesOf(owner);
  if (whole)
    yield { why: spelling === "export =" ? "it is used as a whole" : PASSED_ON, cause: whole.module.at(whole.use) };
  for (const [name, accesses] of members) {
    const isSeen = name === "default" || keys.some((key) => key.name === name);
    for (const { module, use } of accesses) {
      const role = finalRole(use);
      const why =
        spelling === "export =" && role !== "write"
          ? whyMemberRequiresObject(layout, name, isCall(role))
          : isSeen && PASSED_ON;
      if (why) yield { why, cause: module.at(use) };
    }
  }
}

export function usersOf(
  context: Expanding,
  layout: ObjectLayout,
): { readers: MemberReader[]; requirements: ObjectRequirement[] } {
  const { graph, module: owner } = layout;
  const readers: MemberReader[] = [];
  const requirements: ObjectRequirement[] = [];
  const unseen = graph.unseenUserOf(owner);
  if (unseen?.kind === "public") requirements.push({ why: `the module is public (${unseen.exposure.detail})` });
  else if (unseen) requirements.push({ why: "it may have users that cannot be followed", cause: unseen.place });
  const boundary = graph.boundaryOf(owner);
  if (boundary)
    requirements.push({
      why: boundary.kind === "directive" ? "the module has a directive" : `the module is ${boundary.kind}`,
      cause: boundary.place,
    });

  for (const { module, request } of graph.importersOf(owner)) {
    const cause = module.at(request);
    const declarations = graph.declarationsOf(module, request);
    if (graph.variantsOf(module, request).length > 0 || (declarations && declarations !== owner))
      requirements.push({ why: "the module has variants or a declaration file", cause });
    else if (request.kind === "star") requirements.push({ why: PASSED_ON, cause });
  }
  const isAssigned = layout.spelling === "export =";
  for (const [name, references] of graph.referencesByName(owner)) {
    for (const reference of references) {
      const { module, request, binding } = reference;
      const isObject = name === "default" || (isAssigned && request.kind === "import-equals");
      const why =
        isAssigned && !isObject && name !== NAMESPACE ? whyMemberRequiresObject(layout, name, false) : undefined;
      const use = isObject ? useBy(context, layout, reference) : why ? { why, cause: module.at(binding) } : undefined;
      if (use && "why" in use) requirements.push(use);
      else if (use) readers.push(use);
    }
  }
  requirements.push(...requirementsThroughModule(layout));
  return { readers, requirements };
}

/** The reader imports its members by name. */
export function importByName({ graph }: ObjectLayout, { module, request, binding, members }: MemberReader): Edit[] {
  const naming = { keepPrefix: false, areConstant: true };
  const { bindings, edits } = rebind(graph, module, request, binding, members, naming);
  const { specifier, typeOnly } = request;
  const isElided = !graph.loads(module, request);
  const isLast =
    binding === request.bindings.at(-1) && request.bindings.every((each) => each.imported === binding.imported);
  const isNeeded = bindings.length > 0 || (isLast && !isElided);
  const add = isNeeded
    ? [{ kind: "import", specifier, bindings, typeOnly, elided: isElided && module.runtime.elidesImports } as const]
    : [];
  return [{ kind: "relink", module, request, drop: [binding], add }, ...edits];
}
