import { createRequire } from "node:module";

/** Whether one of these environments, as the `globals` package names them, has a global of this name. */
export function isGlobalIn(environments: readonly string[], name: string): boolean {
  const globals: Record<string, object> = createRequire(import.meta.url)("globals");
  return environments.some((environment) => Object.hasOwn(globals[environment] ?? {}, name));
}
