import { join, relative } from "node:path";
import { openProject } from "../../dist/src/project/project.js";
import type { Loader, ProjectOptions } from "../../dist/src/project/types.js";
import { lay } from "../support/folders.ts";

/** As `lay` takes them; any other object is written as JSON. */
export type Files = Record<string, string | Buffer | object>;

export const utf16 = (text: string): Buffer => Buffer.from(`\uFEFF${text}`, "utf16le");

export const empty = (...names: string[]): Files => Object.fromEntries(names.map((name) => [name, ""]));

export function layJson(files: Files): string {
  const isJson = (content: Files[string]) =>
    typeof content === "object" && !Buffer.isBuffer(content) && !("link" in content);
  const entries = Object.entries(files).map(([name, content]) => [
    name,
    isJson(content) ? JSON.stringify(content) : content,
  ]);
  return lay(Object.fromEntries(entries));
}

/** A project on disk, with questions that take and give paths from its root. */
export function sample(files: Files, options: Partial<ProjectOptions> = {}) {
  const root = layJson({ "package.json": { private: true }, ...files });
  const project = openProject({ ...options, cwd: join(root, options.cwd ?? ".") });
  const at = (name: string) => join(root, name);
  const names = (paths: Iterable<string>) => [...paths].map((path) => relative(root, path));
  const importer = (name: string, loader: Loader = "import") => ({ path: at(name), loader });
  const resolution = (specifier: string, from: string, loader?: Loader) => {
    const found = project.resolve(specifier, importer(from, loader));
    if (found.kind !== "file") return { path: found.kind === "builtin" ? found.name : undefined };
    const [path, declarations] = names([found.path, found.declarations ?? []].flat());
    return { path, declarations, variants: found.variants && names(found.variants).sort() };
  };
  return {
    root,
    project,
    at,
    names,
    importer,
    resolution,
    resolve: (specifier: string, from: string, loader?: Loader) => resolution(specifier, from, loader).path,
    write(target: string, from: string, like?: string, loader?: Loader) {
      const user = importer(from, loader);
      return project.specifierFor(
        at(target),
        user,
        like === undefined ? undefined : { specifier: like, importer: user },
      );
    },
  };
}

/** Says how `ui` is built. Without it, that `dist` mirrors `src` is only a guess. */
export const COMPILED: Files = { "packages/ui/tsconfig.json": { compilerOptions: { rootDir: "src", outDir: "dist" } } };

/** A workspace that is neither installed nor built, where `app` depends on `ui`. */
export function workspace(ui: object, files: Files = {}) {
  return sample({
    "package.json": { private: true, workspaces: ["packages/*"] },
    ".gitignore": "dist",
    "packages/app/package.json": { name: "app", type: "module", dependencies: { ui: "*" } },
    "packages/ui/package.json": { name: "ui", type: "module", ...ui },
    ...empty("packages/ui/src/index.ts", "packages/ui/src/button.tsx", "packages/ui/src/forms/index.ts"),
    ...files,
  });
}
