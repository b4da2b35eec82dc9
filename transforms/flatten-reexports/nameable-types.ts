// Under `declaration`, the compiler writes the inferred type of `export const button = make()` into a declaration file,
// as `import("ui").Button`. For that it needs a specifier that leads to the type. If only the barrel of another package
// offers one, the file has to go on importing that barrel (TS2742).
import type { Explorer, Export, Module, Place } from "../../src/sdk/index.js";
import { declaredBy, perKey } from "../../src/sdk/index.js";
import type { Wanted } from "./destination.js";
import { infersExportedTypes } from "./facts/statements.js";
import type { Hop } from "./reexport-chain.js";

/** The modules of a package that its declarations in `start` can mention. */
const mentionedBy = perKey((graph: Explorer, start: Module): ReadonlySet<Module> => {
  const reached = new Set([start]);
  for (const module of reached) {
    for (const request of module.facts.requests) {
      const target = graph.followed(module, request);
      if (target.kind === "module" && target.package === start.package) reached.add(target);
    }
  }
  return reached;
});

/** The modules that declare the types of a barrel, each with one of them. */
const typesOfBarrel = perKey((graph: Explorer, barrel: Module): ReadonlyMap<Module, Export> => {
  const types = new Map<Module, Export>();
  for (const name of graph.namesOf(barrel).names) {
    const origin = declaredBy(graph.lookUp(barrel, name));
    if (origin?.kind !== "export") continue;
    const { meaning, value } = origin.export;
    if (meaning !== "value" || value.kind === "class") types.set(origin.module, origin.export);
  }
  return types;
});

/** A type that an export of the importer may get by inference, and that only the barrel lets it name. */
export function unnameableTypeOf(
  graph: Explorer,
  { module, request, barrel, loads }: Wanted,
  hop: Hop,
): Place | undefined {
  if (!loads || request.kind !== "import" || !module.runtime.declaration || barrel.package === module.package)
    return undefined;
  const source = graph.declarationsOf(hop.module, hop.request) ?? graph.openTargetOf(hop.module, hop.request);
  if (!source) return undefined;
  const importer = module.asImporter(request);
  const like = { specifier: request.specifier, importer };
  for (const [home, type] of typesOfBarrel(graph, graph.declarationsOf(module, request) ?? barrel)) {
    if (home === source || !mentionedBy(graph, source).has(home)) continue;
    const file = graph.counterpartsOf(home)[0] as string;
    const isHidden = graph.project.specifierFor(file, importer, like) === undefined;
    if (isHidden) return module.read(infersExportedTypes) ? home.at(type) : undefined;
  }
  return undefined;
}
