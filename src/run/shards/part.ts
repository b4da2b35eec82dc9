// The part of a whole run that `--owner` and `--shard` select.
import { resolve } from "node:path";
import { pathFrom } from "../../util/paths.js";
import type { Outcome, RunRequest } from "../outcome.js";
import type { Finding, Result } from "../result.js";
import { groupsInShard, isNameInShard, parseShard } from "./shards.js";
import { teamNamed } from "./teams.js";

export type ShardSelection = (whole: Outcome, groups: readonly string[][]) => Outcome;

/** Undefined if the whole run is wanted. A wrong team is rejected here, before the project is read. */
export function selectionOf({ options, project, cwd, part }: RunRequest): ShardSelection | undefined {
  const shard = options.shard ? parseShard(options.shard) : undefined;
  const team = options.owner ? teamNamed(options.owner, project) : undefined;
  if (!shard && !team) return undefined;

  return (whole, groups) => {
    const claims = groups.map((group) => ({ group, ...(team?.claim(group) ?? { isOurs: true }) }));
    const owned = claims.filter(({ isOurs }) => isOurs).map(({ group }) => group);
    // With changes withheld there are other groups, and dealing those out anew would reach into the other parts.
    const pinned = part && groups.filter((group) => group.every((path) => part.has(path)));
    const chosen = new Set((pinned ?? (shard ? groupsInShard(owned, shard) : owned)).flat());
    const changed = new Set(groups.flat());
    const wouldHave = (path: string) =>
      (team?.owns(path) ?? true) && (!shard || isNameInShard(pathFrom(project.root, path), shard));
    const has = (path: string) => (changed.has(path) ? chosen.has(path) : part?.has(path) || wouldHave(path));

    const result = narrowed(whole.result, (file) => has(resolve(cwd, file)));
    for (const { group, recipient, isOurs } of claims) {
      const path =
        recipient && group.find((each) => (isOurs ? chosen.has(each) && !team?.owns(each) : wouldHave(each)));
      if (recipient && path) result.notes.push(spanNote(pathFrom(cwd, path), group.length, recipient));
    }
    const findingsAfter = whole.findingsAfter.flatMap((finding, index) => {
      const { file, cause } = whole.result.findings[index] as Finding;
      if (!has(resolve(cwd, file))) return [];
      // In another part's file, a cause is where it was.
      return cause && !chosen.has(resolve(cwd, cause.file)) ? { ...finding, cause } : finding;
    });
    return {
      ...whole,
      result,
      findingsAfter,
      barrelsAfter: result.barrels,
      revisions: whole.revisions.filter(({ path }) => chosen.has(path)),
      renames: whole.renames.filter(({ from }) => chosen.has(from)),
    };
  };
}

const spanNote = (file: string, size: number, recipient: string): Finding => ({
  transform: "import-codemods",
  reason: "spans-owners",
  file,
  line: 1,
  column: 1,
  message: `This is one of ${size} files of several owners that must change together; they all go to ${recipient}`,
  wayOut: `The run with --owner ${recipient} changes them, and needs the other owners' review`,
});

function narrowed(result: Result, has: (file: string) => boolean): Result {
  const only = <Item extends { file?: string }>(items: Item[]) => items.filter(({ file }) => !file || has(file));
  const files = only(result.files);
  const findings = only(result.findings);
  const conversions = files.flatMap(({ changes }) => changes);
  const transforms = result.summary.transforms.map((tally) => {
    const countIn = (items: { transform: string }[]) =>
      items.filter(({ transform }) => transform === tally.transform).length;
    return { ...tally, converted: countIn(conversions), left: countIn(findings) };
  });
  const totals = { filesChanged: files.length, converted: conversions.length, left: findings.length, transforms };
  const summary = { ...result.summary, ...totals };
  const barrels = result.barrels && { barrels: only(result.barrels) };
  return { ...result, ...barrels, files, findings, notes: only(result.notes), errors: only(result.errors), summary };
}
