// Chooses the reader for a file, by its kind.
import { basename, dirname } from "node:path";
import { mocksIn, specifiersIn } from "../../facts/imports/scan.js";
import { pathsInCode } from "../../facts/paths/code.js";
import { pathsInPatternList, pathsInScript, pathsInSettings } from "../../facts/paths/config-text.js";
import { pathsInHtml, pathsInMarkdown, pathsInStylesheet } from "../../facts/paths/markup.js";
import type { WrittenPath } from "../../facts/paths/types.js";
import { configLanguageOf, listsFilesOnly } from "../../project/tool-configs/config-files.js";
import type { Project } from "../../project/types.js";
import { isMdx, isSource } from "../../source/kinds.js";
import { contains } from "../../source/position.js";
import { Unreadable } from "../../source/unreadable.js";
import { pathFrom, toPosix } from "../../util/paths.js";
import type { Graph } from "../graph.js";
import type { Module } from "../module.js";
import { pathsInJsonConfig, pathsInManifest, pathsInTsconfig } from "./json-paths.js";

const STYLESHEET = /\.(?:css|pcss|postcss|s[ac]ss|less|styl)$/;
const HTML = /\.(?:x?html?|ejs|hbs|njk)$/;
const MARKDOWN = /\.(?:mdx?|markdown)$/;
const SHELL =
  /\.(?:sh|bash|zsh|mk|dockerfile)$|\/(?:Makefile|Justfile|justfile|Procfile|Jenkinsfile|Dockerfile[^/]*|\.husky\/[^/.]+)$/;
const SETTINGS = /\.(?:ya?ml|toml|ini|opts|json5)$|\/\.(?:\w+rc|\w+config)$/;
const PATTERN_LIST = /\/\.(?:\w+ignore|gitattributes)$/;
/** A lock file is rewritten by its package manager, and a changelog speaks of the past. */
const NOT_EDITED =
  /[.-]lock\.\w+$|\/(?:npm-shrinkwrap\.json|CHANGELOG[^/]*|HISTORY[^/]*|import-codemods\.config\.json)$|\/\.changeset\//i;

/** Only these can name another file. Anything else is an asset, or in a language that we do not read. */
export const mayMention = (path: string): boolean =>
  !NOT_EDITED.test(toPosix(path)) &&
  (isSource(path) ||
    !basename(path).includes(".") ||
    [STYLESHEET, HTML, MARKDOWN, SHELL, SETTINGS, PATTERN_LIST, /\.jsonc?$/].some((kind) => kind.test(toPosix(path))));

/** The text of any file. Undefined for one that cannot be read. */
export function textOfFile({ modules, project }: Graph, path: string): string | undefined {
  try {
    return modules.get(path)?.text ?? project.textOf(path);
  } catch (error) {
    if (error instanceof Unreadable) return undefined;
    throw error;
  }
}

/** A file as a module, also if the run did not parse it because it is generated code or test data. */
export function asModule(graph: Graph, path: string): Module | undefined {
  const target = graph.modules.get(path) ?? (isSource(path) ? graph.fileAt(path) : undefined);
  return target?.kind === "module" ? target : undefined;
}

/** Whether the strings in a file are some tool's settings, rather than a program's data. */
export function isConfig(project: Project, path: string): boolean {
  const name = `/${pathFrom(project.root, path)}`;
  if (configLanguageOf(path) || /\/\.[^/]+(?:\/|$)|\/app\/routes\.[jt]s$/.test(name)) return true;
  const isAtTop = dirname(path) === (project.packageOf(path)?.dir ?? project.root);
  if (isSource(path)) return isAtTop && (listsFilesOnly(path) || /config|file\./i.test(basename(path)));
  return isAtTop || listsFilesOnly(path) || /compose|config|\.opts$|\/manifest\.json$/i.test(name);
}

/** Whether a module may have paths besides its requests. Most need no second parse. */
const mayBuildPaths = ({ text, facts }: Module): boolean =>
  facts.patterns.length > 0 || /__dirname|__filename|import\.meta(?!\.env|\.hot)|process\.cwd|<reference/.test(text);

/** Outside a config, a word such as `src` or `ui/button` is too often something else than a path. */
const isTelling = ({ isLoose, from, text }: WrittenPath): boolean =>
  !isLoose || from === "site" || /^\.\.?\/.*\w|^\S*\/\S*\.\w+$|^(?:[\w@.-]+\/){2}\S*$/.test(text);

/** In a config, any string that names a file is taken for a path, and a folder or glob is one that a tool works on. */
function asSetting(written: WrittenPath): WrittenPath {
  const isToolsOwn = written.purpose === "loads" && written.lookup === "any" && written.tail === undefined;
  if (isToolsOwn) return { ...written, purpose: written.wildcards ? "selects" : undefined };
  return { ...written, isLoose: false };
}

function pathsInMarkupOf({ path, text, facts: { component } }: Module): WrittenPath[] {
  const paths = !component ? [] : isMdx(path) ? pathsInMarkdown(text) : pathsInHtml(text);
  return paths.filter((each) => !component?.scripts.some((script) => contains(script, each)));
}

/** `isNamed` says that its text is worth a closer look for other reasons. */
export function pathsInModule(module: Module, isNamed: boolean): WrittenPath[] {
  const hasSettings = isConfig(module.project, module.path);
  const code = isNamed || hasSettings || mayBuildPaths(module) ? module.read(pathsInCode) : [];
  // The code that stands for a component's markup is made up, and its offsets are not those of its strings.
  const isInPlace = (each: WrittenPath) => each.segments || each.isFixed || module.textOf(each) === each.text;
  const found = [...code.filter(isInPlace), ...pathsInMarkupOf(module)];
  // The same string is loose to one reader and has a known use to another.
  const known = found.filter(({ isLoose, isFixed }) => !isLoose && !isFixed);
  const isKnown = (loose: WrittenPath) => known.some(({ start, end }) => start <= loose.end && loose.start <= end);
  const paths = found.filter((each) => !each.isLoose || !isKnown(each));
  return hasSettings ? paths.map(asSetting) : paths.filter(isTelling);
}

/** What code that does not parse seems to import. None of it can be rewritten, since it may be a comment or a string. */
const pathsInBrokenCode = (text: string): WrittenPath[] =>
  [...specifiersIn(text), ...mocksIn(text)].map(({ text: specifier, start }) => ({
    text: specifier,
    start,
    end: start,
    from: "file",
    lookup: "specifier",
    isFixed: true,
  }));

function baseUrlOf({ paths }: Project, tsconfig: string): string | undefined {
  const [alias] = paths.aliasesOf(`${tsconfig}.ts`).expand("\u0001");
  return alias?.key === "*" ? pathFrom(dirname(tsconfig), dirname(alias.target)) || "." : undefined;
}

/** The paths in a file that is not a module. */
export function pathsInText(project: Project, path: string, text: string): WrittenPath[] {
  const name = toPosix(path);
  if (isSource(path)) return pathsInBrokenCode(text);
  if (STYLESHEET.test(name)) return pathsInStylesheet(text);
  if (HTML.test(name)) return pathsInHtml(text);
  if (MARKDOWN.test(name)) return pathsInMarkdown(text);
  if (PATTERN_LIST.test(name)) return pathsInPatternList(text, "file");
  if (name.endsWith("/CODEOWNERS")) return pathsInPatternList(text, "root");
  if (SHELL.test(name) || /^#!.*sh\b/.test(text)) return pathsInScript(text);
  if (name.endsWith("/package.json")) return pathsInManifest(text);
  if (/\/[jt]sconfig[^/]*\.json$/.test(name)) return pathsInTsconfig(text, baseUrlOf(project, path));
  const isJson = /\.jsonc?$/.test(name) || (SETTINGS.test(name) && /rc$/.test(name) && /^\s*\{/.test(text));
  const paths = isJson ? pathsInJsonConfig(text) : SETTINGS.test(name) ? pathsInSettings(text) : [];
  return isConfig(project, path) ? paths : paths.map((each) => ({ ...each, isLoose: true })).filter(isTelling);
}
