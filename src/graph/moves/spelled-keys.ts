// Strings that are compared with the text of another mention, and so have to change as that does.
//
//   proxyquire("../pay", { "./net": stub })                    the key is how `pay` spells its request
//   import.meta.glob("./pages/*.js")[`./pages/${name}.js`]     the key is how the glob spells a file
import { pathsInCode } from "../../facts/paths/code.js";
import { contains } from "../../source/position.js";
import { groupBy } from "../../util/collections.js";
import type { Graph } from "../graph.js";
import type { FileMention, LocatedPath } from "../mentions/types.js";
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

export function* followKeys(graph: Graph, fates: Fates): Iterable<[FileMention, MentionFate]> {
  for (const [glob, { text }] of [...fates]) {
    const module = graph.modules.get(glob.holder);
    if (glob.kind !== "path" || !glob.wildcards || !glob.written.mayBeAlias || !module || text === undefined) continue;
    const [before, after] = [headOf(glob.written.text, glob), headOf(text, glob)];
    if (!/\w/.test(before) || before === after) continue;
    const rewritten = [...fates].filter(([{ holder }, fate]) => holder === glob.holder && fate.text !== undefined);
    for (const written of module.read(pathsInCode)) {
      const lead = glob.written.from === "site" ? "/" : "";
      const isTaken =
        rewritten.some(([other]) => other.written.start === written.start || contains(written, other.written)) ||
        module.facts.requests.some(({ literal }) => contains(literal, written));
      const offset = written.text.startsWith(lead + before) ? lead.length : written.text.startsWith(before) ? 0 : -1;
      if (!written.isLoose || isTaken || offset < 0) continue;
      const start = written.start + offset;
      const known = [...fates.keys()].find(
        (other) => other.holder === glob.holder && other.written.start === written.start,
      );
      if (known) yield [known, {}];
      yield [
        { ...glob, written: { ...glob.written, text: before, start, end: start + before.length } },
        { text: after },
      ];
    }
  }
}
