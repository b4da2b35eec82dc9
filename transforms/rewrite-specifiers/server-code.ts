// Which files never get into a bundle for a browser, although their package has a bundler.
import type { Explorer, Module } from "../../src/sdk/index.js";
import { perRun, withoutNodePrefix } from "../../src/sdk/index.js";
import type { Rewriting } from "./options.js";

/** No bundler has a stand-in for these. */
const SERVER_ONLY =
  /^(?:fs|child_process|cluster|worker_threads|module|net|tls|dns|dgram|readline|v8|async_hooks)(?:\/|$)/;

const needsServer = (graph: Explorer, module: Module): boolean =>
  module.facts.requests.some(
    (request) =>
      request.topLevel && SERVER_ONLY.test(withoutNodePrefix(request.specifier)) && graph.loads(module, request),
  );

const loadersOf = (graph: Explorer, module: Module) =>
  graph.importersOf(module).filter((each) => graph.loads(each.module, each.request));

/** The files that need a server, those that load one of them, and those that only these and tests load. */
const serverPathsOf = perRun(({ graph }: Rewriting) => {
  const found = new Set([...graph.modules.values()].filter((module) => needsServer(graph, module)));
  for (const module of found) {
    // A framework cuts a server action, and what a page fetches its data with, out of the bundle.
    const isCutOut = module.facts.directives.includes("use server");
    for (const { module: loader, request } of isCutOut ? [] : loadersOf(graph, module))
      if (request.topLevel && graph.project.exposureOf(loader.path)?.kind !== "convention") found.add(loader);
  }
  for (const module of found) {
    for (const target of module.facts.requests.flatMap((request) => graph.openTargetOf(module, request) ?? [])) {
      const isEnclosed = loadersOf(graph, target).every((each) => found.has(each.module) || graph.isTest(each.module));
      if (isEnclosed && graph.project.exposureOf(module.path)?.kind !== "convention") found.add(target);
    }
  }
  return new Set([...found].map(({ path }) => path));
});

export const isServerCode = (context: Rewriting, module: Module | undefined): boolean =>
  module !== undefined && serverPathsOf(context).has(module.path);
