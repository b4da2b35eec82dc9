// The globals that the language and its hosts provide.
import { library } from "../../util/library.js";

const ENVIRONMENTS =
  `builtin browser node worker serviceworker denoBuiltin bunBuiltin react-native webextensions webpack
  amd jquery jest vitest mocha jasmine svelte vue`.split(/\s+/);

/** TypeScript's own libraries declare these as types only, so the `globals` package does not list them. */
const LIBRARY_TYPES =
  /^(?:Partial|Required|Readonly(?:Array|Map|Set)?|Record|Pick|Omit|Exclude|Extract|NonNullable|(?:Constructor)?Parameters|(?:Return|Instance|This)Type|Awaited|NoInfer|(?:Upp|Low)ercase|(?:C|Unc)apitalize|(?:Promise|Array|ArrayBuffer)Like|(?:Async)?(?:Iterable(?:Iterator)?|Iterator|Generator|Disposable)|IteratorResult|Property(?:Key|Descriptor)|TemplateStringsArray|(?:Request|Response|Headers|Body|Event)Init|RequestInfo|EventListener|BufferSource|Transferable|JSX|NodeJS)$/;

const globals = library<Record<string, object>>("globals");

/** Whether one of these environments, as the `globals` package names them, has a global of this name. */
export function isGlobalIn(environments: readonly string[], name: string): boolean {
  return environments.some((environment) => Object.hasOwn(globals()[environment] ?? {}, name));
}

/** Whether any common environment has a value or a type of this name. */
export const isPlatformGlobal = (name: string): boolean => isGlobalIn(ENVIRONMENTS, name) || LIBRARY_TYPES.test(name);
