import type { Span } from "../../source/position.js";

/** A key of a stub, or the member expression that reads or sets it through the stub's variable. */
export interface StubKey extends Span {
  name: string;
}

/** One way in which a file replaces a module, or a part of one: which module, which names, and who sees that. */
export interface Mock extends Span {
  /** Absent if it is only known at run time, so that it may be any module. */
  specifier?: string;
  /**
   * How the specifier picks a module. It is resolved from the mock's `file` or from the module under test (`subject`),
   * or compared with the text of each request: with all of it (`spelling`), or with its `ending`.
   */
  lookup: "file" | "subject" | "spelling" | "ending";
  /** The specifier of the module under test. Only its own requests get the replacement, unless the mock `isDeep`. */
  subject?: string;
  isDeep?: boolean;
  /** `module`: importers get another object. `members`: the real one is changed. `variables`: the module's own, by name. */
  replaces: "module" | "members" | "variables";
  /** What differs from the real module. Absent if anything may. */
  names?: string[];
  /** Present if asking for a name that the replacement lacks is an error: as the importer is linked, or as it reads. */
  strict?: { at: "link" | "read"; provided: string[] };
  /** Each place where the test names a member of the replacement. Absent if it may do so where that cannot be seen. */
  spelled?: StubKey[];
  /** A default import yields the replacement's `default` key, rather than the whole of it or a value given apart. */
  hasDefaultKey?: boolean;
  /** The test holds on to the replacement, or that has getters, so its members may change after it is loaded. */
  mayChange?: boolean;
  /** The test runner moves the call above the file's imports. */
  isHoisted?: boolean;
  /** The tool takes `fs` and `node:fs` for one module. Others go by the spelling, Jest in most of its versions. */
  ignoresPrefix?: boolean;
  /** It works on Node's loader directly, which programs other than tests do too. */
  isLoaderPatch?: boolean;
}
