// Reading a bundle of megabytes, such as typescript.js, takes seconds. Mostly its declarations settle the matter.
import type { Binding, Explorer, Module, Request } from "../../src/sdk/index.js";
import { interopOf, isRequire, NAMESPACE } from "../../src/sdk/index.js";

const BUNDLE_BYTES = 500_000;

/** Whether a binding comes from a large installed file, and asks only for what its declarations promise. */
export function isDeclaredByBundle(graph: Explorer, module: Module, request: Request, binding: Binding): boolean {
  const resolution = graph.resolutionOf(module, request);
  if (resolution.kind !== "file" || graph.installedSizeOf(resolution.path) < BUNDLE_BYTES) return false;
  const declarations = graph.declarationsOf(module, request);
  if (!declarations) return false;

  const { imported, uses } = binding;
  // `export =` describes `module.exports`, which is the default under every interop.
  const isAssigned = declarations.facts.commonjs !== undefined;
  if (imported === "default" && isAssigned && !isRequire(request)) return !module.runtime.lacksInteropHelpers;
  // Node imports from CommonJS only what its lexer finds, whatever is declared.
  const isLexed = graph.project.settingsOf(resolution.path).format !== "esm";
  if (isLexed && !isRequire(request) && interopOf(module, request) !== "bundler") return false;
  const isDeclared = (name: string) => graph.lookUp(declarations, name).kind === "found";
  return imported === NAMESPACE ? uses.every(({ member }) => member && isDeclared(member.name)) : isDeclared(imported);
}
