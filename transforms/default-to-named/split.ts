// `export default { a, b }` becomes `export { a, b }`, where no one needs the object.
import type {
  Context,
  DefaultExport,
  DefaultHead,
  Edit,
  ExportReference,
  ExportUsers,
  MemberUse,
  Module,
} from "../../src/sdk/index.js";
import { code, isIdentifierName, isObstacle, membersUsedBy, NAMESPACE, rebind, replace } from "../../src/sdk/index.js";
import { isReserved, modulesGaining } from "./export-conflicts.js";
import { comparedMembersOf } from "./facts/compared-members.js";
import { defaultsOf, isReplacement, reimport } from "./users.js";

export interface DefaultConversion {
  message: string;
  edits: Edit[];
  /** The names that it adds to modules. */
  gains: { name: string; modules: readonly Module[] }[];
}

/** The members that an importer reads, if that is all it does with the object. */
function readsOf(
  { graph }: Context,
  { module, request, binding }: ExportReference,
  names: ReadonlySet<string>,
): Map<string, MemberUse> | undefined {
  const members =
    request.kind === "import" && defaultsOf(request).length === 1 ? membersUsedBy(module, binding) : undefined;
  if (!members || isObstacle(members)) return undefined;
  const needsObject = ({ name, firstCall }: MemberUse) =>
    !names.has(name) || (firstCall && graph.readsReceiver(module, request, ["default", name]));
  return [...members.values()].some(needsObject) ? undefined : members;
}

/** As a member, `const a = 1` is a `number`; by name it is a `1`, which cannot be compared with 2. */
function narrowsType({ module, entry }: DefaultExport): boolean {
  const isLiteral = entry.shape?.entries.some((each) => each.kind === "member" && each.value.kind === "primitive");
  return module.facts.language === "ts" && isLiteral === true;
}

/** Whether an importer may depend on the exact type of a member. */
const isCompared = ({ module, binding }: ExportReference): boolean =>
  binding.uses.some(
    ({ member, pattern }) =>
      pattern || (member && (member.role === "typeof" || module.read(comparedMembersOf).has(member.start))),
  );

/** As named exports, these would change how the module is imported. */
const SPECIAL_NAMES = new Set(["default", "then", "__proto__", "__esModule"]);

/** Undefined where the object has to stay. */
export function split(context: Context, exported: DefaultExport, users: ExportUsers): DefaultConversion | undefined {
  const { graph } = context;
  const { module, syntax } = exported;
  const members = syntax?.form === "expression" ? syntax.members : undefined;
  if (!syntax || !members?.length || users.accesses.length > 0 || users.augmentations.length > 0) return undefined;
  const head = syntax.heads[0] as DefaultHead;
  const names = new Set(members.map(({ name }) => name));
  const isMocked =
    graph.importersOf(module).some(({ request }) => request.kind === "mock") ||
    [...graph.objectUsesOf(module).members.values()].flat().some(isReplacement);
  if (isMocked || names.size < members.length || (narrowsType(exported) && users.references.some(isCompared)))
    return undefined;

  const outcome: DefaultConversion = {
    message: `The default object becomes ${[...names].map((name) => `\`${name}\``).join(", ")}`,
    edits: [],
    gains: [],
  };
  for (const member of members) {
    const { name } = member;
    const source = isIdentifierName(name) && !SPECIAL_NAMES.has(name) && graph.sourceBehind(module, member);
    const modules = source && !source.isPartlyExported && modulesGaining(context, source, name);
    if (!Array.isArray(modules)) return undefined;
    outcome.gains.push({ name, modules });
  }

  const added = members.filter(({ name }) => !graph.ownExportOf(module, name));
  if (added.length === members.length) {
    outcome.edits.push(replace(module, head.keyword, ""));
    for (const member of members)
      outcome.edits.push(replace(module, member, code.exportSpecifier(member.local, member.name)));
  } else if (head.comments.length > 0) return undefined;
  else if (added.length === 0) outcome.edits.push({ kind: "remove", module, span: head });
  else {
    const items = {
      start: Math.min(...members.map(({ start }) => start)),
      end: Math.max(...members.map(({ end }) => end)),
    };
    const gap = /\s*$/.exec(module.text.slice(members[0]?.end, members[1]?.start))?.[0];
    outcome.edits.push(
      replace(module, head.keyword, ""),
      replace(
        module,
        items,
        ...added.flatMap(({ local, name }) => [`,${gap}`, code.exportSpecifier(local, name)]).slice(1),
      ),
    );
  }

  for (const reference of users.references) {
    const reads = readsOf(context, reference, names);
    if (!reads) return undefined;
    const { module: importer, request, binding } = reference;
    // A pattern needs an object, and an unused import has no member to ask for.
    const staysWhole =
      reads.size === 0 ||
      binding.uses.some(({ pattern }) => pattern) ||
      [...reads.keys()].some((name) => isReserved(context, importer, name));
    const { bindings, edits } = staysWhole
      ? { bindings: [{ imported: NAMESPACE, local: binding.local, typeOnly: binding.typeOnly }], edits: [] }
      : rebind(graph, importer, request, binding, reads, {});
    outcome.edits.push(reimport(graph, reference, bindings));
    for (const edit of edits) outcome.edits.push(edit);
    for (const name of staysWhole ? [] : reads.keys()) outcome.gains.push({ name, modules: [importer] });
  }
  return outcome;
}
