/** JavaScript or TypeScript. */
export const isScript = (path: string): boolean => /\.(?:[cm]?[jt]s|[jt]sx)$/.test(path);

export const isComponent = (path: string): boolean => /\.(?:vue|svelte)$/.test(path);

/** What can be parsed, and so edited. */
export const isSource = (path: string): boolean => isScript(path) || isComponent(path);

export const isTypeScript = (path: string): boolean => /\.(?:[cm]?ts|tsx)$/.test(path);

export const isDeclarationFile = (path: string): boolean => /\.d(?:\.[^./\\]+)?\.[cm]?ts$/.test(path);
