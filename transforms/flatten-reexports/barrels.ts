// What a module holds besides its re-exports.
import type { Explorer, Export, Module, Place, Shape } from "../../src/sdk/index.js";
import { perKey } from "../../src/sdk/index.js";
import { otherStatementsOf } from "./facts/statements.js";
import { copiedImportOf } from "./reexport-chain.js";

const passesOn = (module: Module, entry: Export): boolean =>
  entry.link !== undefined || copiedImportOf(module, entry) !== undefined;

function ownCodeOfCommonJs(graph: Explorer, module: Module, shape: Shape): Place | undefined {
  const bases = shape.bases.filter(({ kind }) => kind !== "object");
  const isEmpty = bases.length + shape.entries.length === 0;
  const own =
    (isEmpty || bases.some(({ kind }) => kind !== "imported") ? shape : undefined) ??
    shape.entries.find((entry) => entry.kind === "member" && entry.value.kind !== "imported") ??
    ([...graph.definitionsOf(module).values()].some(({ from }) => !from) ? shape : undefined) ??
    graph.effectsOf(module)[0];
  return own && module.at(own);
}

/** Code that a module runs or exports itself. Types and bare imports do not count. */
export const ownCodeOf = perKey((graph: Explorer, module: Module): Place | undefined => {
  const { exports, commonjs, component } = module.facts;
  if (commonjs) return ownCodeOfCommonJs(graph, module, commonjs);
  const own = component
    ? 0
    : (exports.find((entry) => entry.meaning !== "type" && !passesOn(module, entry))?.start ??
      module.read(otherStatementsOf).code);
  return own === undefined ? undefined : module.at(own);
});

/** The file holds nothing but statements that pass names on, so nothing is lost if it goes. */
export function isPureBarrel(graph: Explorer, module: Module): boolean {
  const { requests, exports, commonjs } = module.facts;
  if (ownCodeOf(graph, module)) return false;
  if (commonjs) return requests.every(({ use, bindings }) => use ?? bindings.length);
  return exports.every((entry) => passesOn(module, entry)) && module.read(otherStatementsOf).any === undefined;
}
