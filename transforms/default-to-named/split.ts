// `export default { a, b }` becomes `export { a, b }`, where no one needs the object.
import type { Head } from "../../src/facts/default-export.js";
import { NAMESPACE } from "../../src/facts/types.js";
import { ownExportOf } from "../../src/graph/exports.js";
import { importersOf } from "../../src/graph/importers.js";
import { objectUsesOf, type Taker } from "../../src/graph/name-users.js";
import { receiverNeedOf } from "../../src/graph/receiver.js";
import { type Edit, type Module, replace } from "../../src/plan/change.js";
import { isIdentifierName } from "../../src/plan/identifiers.js";
import { type MemberUse, membersUsedBy } from "../../src/plan/members.js";
import { rebind } from "../../src/plan/rebind.js";
import { type Context, isObstacle } from "../../src/plan/transform.js";
import { isPromised, roomFor } from "./room.js";
import { type Subject, sourceBehind } from "./subject.js";
import { aliased, defaultsOf, isReplacement, reimport, type Users } from "./users.js";

export interface Outcome {
  message: string;
  edits: Edit[];
  /** The names that it adds to modules. */
  gains: { name: string; modules: readonly Module[] }[];
}

/** The members that an importer reads, if that is all it does with the object. */
function readsOf(
  { graph }: Context,
  { module, request, binding }: Taker,
  names: ReadonlySet<string>,
): Map<string, MemberUse> | undefined {
  const members =
    request.kind === "import" && defaultsOf(request).length === 1 ? membersUsedBy(module, binding) : undefined;
  if (!members || isObstacle(members)) return undefined;
  const needsObject = ({ name, firstCall }: MemberUse) =>
    !names.has(name) || (firstCall && receiverNeedOf(graph, module, request, ["default", name]));
  return [...members.values()].some(needsObject) ? undefined : members;
}

/** As a member, `const a = 1` is a `number`; by name it is a `1`, which cannot be compared with 2. */
function narrowsType({ module, entry }: Subject): boolean {
  const isLiteral = entry.shape?.entries.some((each) => each.kind === "member" && each.value.kind === "primitive");
  return module.facts.language === "ts" && isLiteral === true;
}

const isCompared = ({ module: { text }, binding }: Taker): boolean =>
  binding.uses.some(
    ({ member, pattern }) =>
      pattern ||
      (member &&
        (member.role === "typeof" ||
          /[=!]=\s*$|switch\s*\($/.test(text.slice(Math.max(0, member.start - 10), member.start)) ||
          /^\s*[=!]=/.test(text.slice(member.end, member.end + 10)))),
  );

/** Undefined where the object has to stay. */
export function split(context: Context, subject: Subject, users: Users): Outcome | undefined {
  const { graph } = context;
  const { module, syntax } = subject;
  const members = syntax?.form === "expression" ? syntax.members : undefined;
  if (!syntax || !members?.length || users.accesses.length > 0 || users.augmentations.length > 0) return undefined;
  const head = syntax.heads[0] as Head;
  const names = new Set(members.map(({ name }) => name));
  const isMocked =
    importersOf(graph, module).some(({ request }) => request.kind === "mock") ||
    [...objectUsesOf(graph, module).members.values()].flat().some(isReplacement);
  const isBare = /^\{[\s\S]*\}\s*;?$/.test(module.text.slice(head.keyword.end, head.end));
  if (isMocked || !isBare || names.size < members.length || (narrowsType(subject) && users.takers.some(isCompared)))
    return undefined;

  const outcome: Outcome = {
    message: `The default object becomes ${[...names].map((name) => `\`${name}\``).join(", ")}`,
    edits: [],
    gains: [],
  };
  for (const member of members) {
    const { name } = member;
    const source =
      isIdentifierName(name) &&
      !/^(?:default|then|__proto__|__esModule)$/.test(name) &&
      sourceBehind(graph, module, member);
    const modules = source && !source.isPartlyExported && roomFor(context, source, name);
    if (!Array.isArray(modules)) return undefined;
    outcome.gains.push({ name, modules });
  }

  const added = members.filter(({ name }) => !ownExportOf(graph, module, name));
  if (added.length === members.length) {
    outcome.edits.push(replace(module, head.keyword, ""));
    for (const member of members) outcome.edits.push(replace(module, member, aliased(member.local, member.name)));
  } else if (/\/[/*]/.test(module.textOf(head))) return undefined;
  else if (added.length === 0) outcome.edits.push({ kind: "remove", module, span: head });
  else {
    const items = {
      start: Math.min(...members.map(({ start }) => start)),
      end: Math.max(...members.map(({ end }) => end)),
    };
    const gap = /\s*$/.exec(module.text.slice(members[0]?.end, members[1]?.start))?.[0];
    outcome.edits.push(
      replace(module, head.keyword, ""),
      replace(module, items, added.map(({ local, name }) => aliased(local, name)).join(`,${gap}`)),
    );
  }

  for (const taker of users.takers) {
    const reads = readsOf(context, taker, names);
    if (!reads) return undefined;
    const { module: importer, request, binding } = taker;
    // A pattern needs an object, and an unused import has no member to ask for.
    const staysWhole =
      reads.size === 0 ||
      binding.uses.some(({ pattern }) => pattern) ||
      [...reads.keys()].some((name) => isPromised(context, importer, name));
    const { bindings, edits } = staysWhole
      ? { bindings: [{ imported: NAMESPACE, local: binding.local, typeOnly: binding.typeOnly }], edits: [] }
      : rebind(graph, importer, request, binding, reads, {});
    outcome.edits.push(reimport(graph, taker, bindings));
    for (const edit of edits) outcome.edits.push(edit);
    for (const name of staysWhole ? [] : reads.keys()) outcome.gains.push({ name, modules: [importer] });
  }
  return outcome;
}
