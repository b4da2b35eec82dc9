// Strings that are compared with the text of another mention, and so have to change as that does.
//
//   proxyquire("../pay", { "./net": stub })                    the key is how `pay` spells its request
//   import.meta.glob("./pages/*.js")[`./pages/${name}.js`]     the key is how the glob spells a file
import { stringHeadsIn } from "../../facts/paths/expressions.js";
import type { WrittenPath } from "../../facts/paths/types.js";
import { contains } from "../../source/position.js";
import { groupBy } from "../../util/collections.js";
import type { Graph } from "../graph.js";
import { filesCoveredBy } from "../mentions/coverage.js";
import type { FileMention, LocatedPath } from "../mentions/types.js";
import type { Module } from "../module.js";
import { fileBehind } from "../references/config-matching.js";
import { stuck } from "./paths.js";
import type { Relocation } from "./relocation.js";
import type { MentionFate } from "./types.js";

type Fates = ReadonlyMap<FileMention, MentionFate>;

export function* followStubKeys(graph: Graph, relocation: Relocation, mentions: readonly FileMention[], fates: Fates) {
  const requests = mentions.filter(({ request }) => request && request.kind !== "mock");
  let bySpelling: Map<string, FileMention[]> | undefined;
  for (const mention of mentions) {
    const { holder, request } = mention;
    const mocks = request?.kind === "mock" ? graph.modules.get(holder)?.facts.mocks : undefined;
    const mock = mocks?.find((each) => each.lookup !== "file" && request && contains(each, request.literal));
    if (!mock || !request || mock.specifier === undefined) continue;
    bySpelling ??= groupBy(requests, ({ written }) => written.text);
    const subject = mock.subject && fileBehind(graph.project, mock.subject, { path: holder, loader: "require" });
    const spelled = (bySpelling.get(mock.specifier) ?? []).filter(
      (each) => mock.lookup !== "subject" || each.holder === subject,
    );
    const texts = new Set(spelled.map((each) => fates.get(each)?.text ?? mock.specifier));
    const start = request.literal.start + 1;
    const key: FileMention = {
      ...mention,
      written: { ...mention.written, text: mock.specifier, start, end: request.literal.end - 1 },
    };
    const files = spelled.flatMap((each) => [each.holder, ...(each.kind === "specifier" ? [each.file] : [])]);
    yield [mention, {}] as const;
    yield [
      key,
      texts.size > 1 ? stuck(relocation, key, "unwritable-mention", files) : { text: [...texts][0] },
    ] as const;
  }
}

/** The folder of a glob as it is written, with its slash. */
const headOf = (text: string, { wildcards = "" }: LocatedPath): string => text.slice(0, text.length - wildcards.length);

/** The strings of a module that start as its glob does, and that nothing else rewrites. */
function keysOf(module: Module, glob: LocatedPath, head: string, fates: Fates): WrittenPath[] {
  const rewritten = [...fates].filter(([{ holder }, { text }]) => holder === module.path && text !== undefined);
  const taken = [...rewritten.map(([{ written }]) => written), ...module.facts.requests.map(({ literal }) => literal)];
  // The slash at the start of a glob is no part of its text.
  const lead = glob.written.from === "site" ? "/" : "";
  return module.read(stringHeadsIn).flatMap(({ text, start: first }) => {
    const [start, end] = [first + lead.length, first + lead.length + head.length];
    const isTaken = taken.some((other) => other.start < end && start < other.end);
    return text.startsWith(lead + head) && !isTaken ? { ...glob.written, text: head, start, end } : [];
  });
}

/** The keys of what `import.meta.glob` gives start with its folder as that is written. Code may use them in any way. */
export function* followKeys(graph: Graph, fates: Fates): Iterable<[FileMention, MentionFate]> {
  for (const [glob, fate] of [...fates]) {
    const module = graph.modules.get(glob.holder);
    const { text, problems = [] } = fate;
    if (glob.kind !== "path" || !glob.wildcards || !module || text === undefined) continue;
    const [before, after] = [headOf(glob.written.text, glob), headOf(text, glob)];
    if (!glob.written.mayBeAlias || glob.written.purpose !== "loads" || before === after) continue;
    const files = filesCoveredBy(graph.project.files, glob);
    const renamed = { reason: "changed-matches", mention: glob, files, effect: "has another name for" } as const;
    if (files.length > 0) yield [glob, { ...fate, problems: [...problems, renamed] }];
    for (const written of /\w/.test(before) ? keysOf(module, glob, before, fates) : []) {
      const doubted = [...fates.keys()].find(
        (other) => other.holder === glob.holder && other.written.start === written.start,
      );
      if (doubted) yield [doubted, {}];
      yield [{ ...glob, written }, { text: after }];
    }
  }
}
