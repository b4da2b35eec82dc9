import type { EagerFact } from "../../facts/types.js";
import { forgetResolutions } from "../../graph/graph.js";
import type { Reading, Text } from "../workers/read-batch.js";
import { Reader } from "../workers/reader.js";

/** For each file, the texts that were read, the original first. */
export type Readings = Map<string, { text: string; reading: Reading }[]>;

/** Most files only ever have their original text, and one for each round that edits them. */
const MAX_VERSIONS = 4;

/** Parses only the texts that no earlier plan of the same run has. */
export class CachingReader extends Reader {
  constructor(
    jobs: number | undefined,
    eager: readonly EagerFact[],
    readonly readings: Readings,
  ) {
    super(jobs, eager);
  }

  override read<T extends Text>(texts: Iterable<T>, receive: (text: T, reading: Reading) => void): Promise<void> {
    const { readings } = this;
    function* unread(): Iterable<T> {
      for (const each of texts) {
        const known = readings.get(each.path)?.find(({ text }) => text === each.text);
        if (!known) {
          yield each;
          continue;
        }
        // The earlier plan may have moved files.
        if (!("problem" in known.reading)) forgetResolutions(known.reading);
        receive(each, known.reading);
      }
    }
    return super.read(unread(), (each, reading) => {
      const earlier = readings.get(each.path)?.slice(0, MAX_VERSIONS - 1) ?? [];
      readings.set(each.path, [...earlier, { text: each.text, reading }]);
      receive(each, reading);
    });
  }
}
