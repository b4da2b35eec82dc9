const SCRIPT = /\.(?:[cm]?[jt]s|[jt]sx)$/;
const TYPESCRIPT = /\.(?:[cm]?ts|tsx)$/;
const DECLARATIONS = /\.d(?:\.[^./\\]+)?\.[cm]?ts$/;

/** JavaScript or TypeScript. */
export const isScript = (path: string): boolean => SCRIPT.test(path);

export const isComponent = (path: string): boolean => path.endsWith(".vue") || path.endsWith(".svelte");

/** What can be parsed, and so edited. */
export const isSource = (path: string): boolean => isScript(path) || isComponent(path);

export const isTypeScript = (path: string): boolean => TYPESCRIPT.test(path);

export const isDeclarationFile = (path: string): boolean => path.endsWith("ts") && DECLARATIONS.test(path);

export const hasFlowPragma = (text: string): boolean =>
  text.includes("@flow") && /^\s*(?:\/\/|\/?\*+)\s*@flow\b/m.test(text.slice(0, 2000));
