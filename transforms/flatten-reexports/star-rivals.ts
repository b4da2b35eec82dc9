// Where several stars bring one name, it matters whether they bring the very same variable.
import { type Explorer, type Module, type Place, perGraph, type Request, type Route } from "../../src/sdk/index.js";

/** For each request on the way of such a name, the names that it asks for, each with one of the stars. */
const rivalsOf = perGraph((graph: Explorer) => {
  const rivals = new Map<Request, Map<string, Place>>();
  const mark = (route: Route | undefined, star: Place) => {
    for (let at = route; at?.step; at = at.next) {
      const { request, imported } = at.step;
      rivals.set(request, (rivals.get(request) ?? new Map<string, Place>()).set(imported, star));
    }
  };
  for (const barrel of graph.modules.values()) {
    for (const [name, candidates] of graph.starTableOf(barrel).candidates) {
      for (const { target, module, request } of candidates.length > 1 ? graph.providersOf(barrel, name) : []) {
        const lookup = target.kind === "module" ? graph.lookUp(target, name) : undefined;
        const routes = lookup?.kind === "ambiguous" ? lookup.routes : lookup?.kind === "found" ? [lookup] : [];
        for (const route of routes) mark(route, module.at(request));
      }
    }
  }
  return rivals;
});

/** A star that passes on what a request imports, while another star of its barrel brings the same name. */
export function rivalStarOf(graph: Explorer, { facts }: Module, request: Request, imported: string): Place | undefined {
  return facts.exports.some(({ link }) => link) ? rivalsOf(graph).get(request)?.get(imported) : undefined;
}
