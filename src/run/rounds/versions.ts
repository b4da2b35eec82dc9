import type { Claims } from "../../edit/claims.js";
import { editFile } from "../../edit/edit-file.js";
import { becomesScript, markedAsModule } from "../../edit/module-marker.js";
import { loads } from "../../graph/interop/erasure.js";
import { Module } from "../../graph/module.js";
import type { Edit } from "../../sdk/contract/change.js";
import { canEncode } from "../../source/encoding.js";
import type { OffsetMap } from "../../source/splice.js";
import type { Draft, Update } from "../draft.js";
import type { Reading, Text } from "../workers/read-batch.js";
import type { Reader } from "../workers/reader.js";

/** What some edits make of a module. It has an `update`, or a `problem` for which they must not be made. */
export interface Version {
  edits: readonly Edit[];
  update?: Update;
  problem?: string;
}

interface NewText extends Text {
  offsetMap: OffsetMap;
  old: Module;
  version: Version;
}

/** The next versions of the modules of one round. Each is edited and read again only if its edits have changed. */
export class Versions {
  readonly #made = new Map<Module, Version>();

  constructor(
    readonly draft: Draft,
    readonly reader: Reader,
  ) {}

  of(module: Module): Version {
    return this.#made.get(module) as Version;
  }

  async make(claims: Iterable<Claims>): Promise<void> {
    const { project } = this.draft.graph;
    const scripts: NewText[] = [];
    const receive = (edited: NewText, reading: Reading) => {
      const { path, text, offsetMap, version, old } = edited;
      if ("problem" in reading) version.problem = `the new text would not parse (${reading.problem})`;
      else if (becomesScript(old, reading)) scripts.push({ ...edited, ...markedAsModule(old, edited) });
      else version.update = { path, text, offsetMap, module: new Module(path, text, reading, project, true) };
    };
    await this.reader.read(this.#textsOf(claims), receive);
    await this.reader.read(scripts.splice(0), receive);
  }

  *#textsOf(claims: Iterable<Claims>): Iterable<NewText> {
    const { draft } = this;
    for (const claimed of claims) {
      const { module, edits } = claimed;
      const { path } = module;
      const known = this.#made.get(module)?.edits;
      if (known?.length === edits.length && known.every((edit, index) => edit === edits[index])) continue;
      const version: Version = { edits, update: undefined, problem: undefined };
      this.#made.set(module, version);
      if (edits[0]?.kind === "delete-file") {
        version.update = { path, text: null };
        continue;
      }
      const { text, offsetMap } = editFile(module, edits, {
        loads: (request) => loads(draft.graph, module, request),
        isFree: (span) => claimed.isFree(span),
      });
      if (!canEncode({ text, encoding: draft.encodingOf(path) }))
        version.problem = "the file's encoding lacks a character of the new text";
      else if (text === module.text) version.problem = "it would change nothing";
      else yield { path, text, offsetMap, old: module, version };
    }
  }
}
