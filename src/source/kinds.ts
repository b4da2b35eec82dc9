const SCRIPT = /\.(?:[cm]?[jt]s|[jt]sx)$/;
const TYPESCRIPT = /\.(?:[cm]?ts|tsx)$/;
const DECLARATIONS = /\.d(?:\.[^./\\]+)?\.[cm]?ts$/;

/** JavaScript or TypeScript. */
export const isScript = (path: string): boolean => SCRIPT.test(path);

/** MDX is a module where it parses. Elsewhere it may be mere documentation, so it is scanned like any other text. */
export const isMdx = (path: string): boolean => path.endsWith(".mdx");

/** A component whose markup is not parsed, and whose exports the framework adds to. */
export const isPage = (path: string): boolean => path.endsWith(".astro") || isMdx(path);

export const isComponent = (path: string): boolean => path.endsWith(".vue") || path.endsWith(".svelte") || isPage(path);

/** What has to parse, and can be edited. */
export const isSource = (path: string): boolean => isScript(path) || (isComponent(path) && !isMdx(path));

/** Whether a path has one of TypeScript's extensions. */
export const isTypeScript = (path: string): boolean => TYPESCRIPT.test(path);

/** Whether a path is that of a declaration file, such as `a.d.ts`. */
export const isDeclarationFile = (path: string): boolean => path.endsWith("ts") && DECLARATIONS.test(path);

export const hasFlowPragma = (text: string): boolean =>
  text.includes("@flow") && /^\s*(?:\/\/|\/?\*+)\s*@flow\b/m.test(text.slice(0, 2000));

const NODE_SHEBANG = /^#!(?:[^\r\n]*[/ ])?node(?:js)?(?:\s|$)/;

export const lacksExtension = (path: string): boolean => /[\\/][^.\\/]+$/.test(path);

/** A program without an extension, such as `bin/cli`, whose first line has Node run it. */
export const isNodeScript = (path: string, text: string): boolean => lacksExtension(path) && NODE_SHEBANG.test(text);
