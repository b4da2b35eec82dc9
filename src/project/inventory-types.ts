/** Why a module has users that cannot be seen. */
export interface Exposure {
  kind: "manifest" | "published" | "convention" | "flag";
  /** For a message: "`exports` of package.json", "a Storybook story". */
  detail: string;
}

/** Which files are the project, and who may use them from outside it. */
export interface Inventory {
  /** Every file under the root that git would not ignore, outside `node_modules`, once each and sorted. */
  readonly files: readonly string[];

  /** The files that `paths` (files, folders, globs; from `cwd`) name, less the `ignore` globs. */
  select(paths: readonly string[], ignore: readonly string[]): Set<string>;
  exposureOf(path: string): Exposure | undefined;
}
