// Compilers that look at how an import is spelled, and not only at what it is.
import type { Request } from "../../facts/types.js";
import { pathFrom } from "../../util/paths.js";
import { type Graph, perGraph } from "../graph.js";
import type { Module, Place } from "../module.js";
import { openTargetOf } from "../targets.js";
import { loads } from "./erasure.js";

/** Their Babel plug-ins turn a callback into a worklet, or split it off, if the function that gets it has the right name. */
const WORKLET_PACKAGES =
  /^(?:react-native-(?:reanimated|worklets(?:-core)?|gesture-handler|vision-camera|keyboard-controller)|@builder\.io\/qwik(?:-city)?|@qwik\.dev\/\w+)(?:\/|$)/;

/** Whether a tool recognises this export only under its own name. React's `use` is the one hook that may be conditional. */
export const isCompiledByName = (specifier: string, name: string): boolean =>
  name !== "default" && (WORKLET_PACKAGES.test(specifier) || (specifier === "react" && name === "use"));

/** Next.js refuses a named import of these in a module of the server's graph, even if no server code calls them. */
const CLIENT_ONLY: Readonly<Record<string, RegExp>> = {
  react:
    /^(?:(?:Pure)?Component|create(?:Context|Factory)|(?:experimental_)?use(?:ActionState|DeferredValue|(?:Insertion|Layout)?Effect|EffectEvent|ImperativeHandle|Optimistic|Reducer|Ref|State|SyncExternalStore|Transition))$/,
  "react-dom": /^(?:findDOMNode|flushSync|unstable_batchedUpdates|useFormStat(?:e|us))$/,
  "next/navigation": /^(?:use[A-Z]\w*|ServerInsertedHTMLContext|unstable_isUnrecognizedActionError)$/,
};

const SERVER_ENTRY = /(?:^|\/)(?:app\/|(?:middleware|proxy|instrumentation)\.\w+$)/;

const isClientBoundary = ({ facts }: Module): boolean => facts.directives.includes("use client");

/** Each module that a server component may load, with the entry that leads there. */
const serverModulesOf = perGraph((graph) => {
  const { modules, project } = graph;
  // A library that marks some modules for the client expects the server to load its others.
  const libraries = new Set([...modules.values()].filter(isClientBoundary).map((module) => module.package));
  const entries = new Map<Module, Module>();
  for (const module of modules.values()) {
    const kind = project.exposureOf(module.path)?.kind;
    const isEntry =
      kind === "convention"
        ? SERVER_ENTRY.test(pathFrom(project.root, module.path))
        : kind && libraries.has(module.package);
    if (isEntry && !isClientBoundary(module)) entries.set(module, module);
  }
  for (const [module, entry] of entries) {
    for (const request of module.facts.requests) {
      const target = openTargetOf(graph, module, request);
      if (target && !entries.has(target) && !isClientBoundary(target) && loads(graph, module, request))
        entries.set(target, entry);
    }
  }
  return entries;
});

/** The entry from which a server loads this module, if that forbids it to import this name. */
export function serverEntryForbidding(
  graph: Graph,
  module: Module,
  { specifier }: Request,
  name: string,
): Place | undefined {
  if (!Object.hasOwn(CLIENT_ONLY, specifier) || !CLIENT_ONLY[specifier]?.test(name)) return undefined;
  return serverModulesOf(graph).get(module)?.at(0);
}
