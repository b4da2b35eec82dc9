// The edits of a CommonJS module: where it defines the member, and where it uses it.
import type { Edit, Span } from "../../src/sdk/index.js";
import { code, contains, keyIn, renameKey, replace, separatorAfter, variableAt } from "../../src/sdk/index.js";
import { statementAfter } from "./declaration.js";
import { type MemberDefinition, ownMemberOf } from "./facts/own-member.js";
import type { ModuleRename } from "./module-rename.js";

/** The variable that is the member's value takes the new name too. One that a `require` declares is renamed as a user. */
function renameValue(job: ModuleRename, { variable: value }: MemberDefinition): string | undefined {
  const { module, subject } = job;
  const { from, to } = subject;
  const variable = value?.name === from ? variableAt(module, from, value.start) : undefined;
  if (!variable) return value?.name;
  if (subject.origins.includes(module)) return job.renameVariable(variable) ? to : from;
  return job.renaming.isRenamed(module, variable) ? to : from;
}

function aliasOf({ module, subject }: ModuleRename, definition: MemberDefinition, value: string | undefined): Edit {
  const { from, to } = subject;
  const { end, isProperty, variable } = definition;
  if (isProperty && value !== undefined && !variable?.isOwnName)
    return replace(
      module,
      { start: end, end },
      separatorAfter(module, definition),
      value === from ? from : code.property(from, value),
    );
  const path = module.text.startsWith("exports", definition.start) ? ["exports"] : ["module", "exports"];
  const [root = "", ...rest] = path;
  const alias = code.assignment(code.member(root, ...rest, from), code.member(root, ...rest, to));
  return statementAfter(module, module.read(ownMemberOf(from)).openAfter as Span, alias);
}

/** The module has the new name already, so the old one only has to go. */
function dropAlias(job: ModuleRename, { removal, isProperty }: MemberDefinition): Edit[] {
  const { module, subject } = job;
  const isCopied = module.read(ownMemberOf(subject.to)).definitions.some(({ copies }) => copies === subject.from);
  if (!removal || isCopied)
    return job.refuse({ reason: "name-clash", details: { file: subject.context.show(module.path) } });
  return [isProperty ? replace(module, removal, "") : { kind: "remove", module, span: removal }];
}

export function renameMember(job: ModuleRename): Edit[] {
  const { module, subject, renaming, hasNew, keepsOld } = job;
  const { from, to, context } = subject;
  const { definitions, accesses, properties } = module.read(ownMemberOf(from));
  const isGone = (span: Span) => hasNew && definitions.some((definition) => contains(definition, span));
  const keys = [
    ...accesses.filter((span) => !isGone(span)).map((span) => keyIn(module, span, from, -1)),
    ...[...properties, ...definitions].filter((span) => !isGone(span)).map((span) => keyIn(module, span, from, 0)),
  ];
  for (const key of keys) {
    if (definitions.some(({ start }) => start === key.start)) renaming.word(module, key, to);
    else renameKey(renaming, module, key, { from, to, local: from });
  }
  if (hasNew) return definitions.flatMap((definition) => dropAlias(job, definition));

  const values = definitions.map((definition) => renameValue(job, definition));
  const last = definitions.at(-1);
  // A function that is written as a property is named after its key.
  const reader = last?.isProperty && !last.variable ? context.graph.seenNameReaderOf(module, from) : undefined;
  if (reader) return job.refuse({ reason: "reads-name", cause: reader });
  return keepsOld && last ? [aliasOf(job, last, values.at(-1))] : [];
}
