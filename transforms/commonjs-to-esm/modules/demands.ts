// What a module's users need of it once it is an ES module.
import type { Context, Explorer, Import, Module, Request, Use } from "../../../src/sdk/index.js";
import { isDeclarationFile, NAMESPACE, perGraph } from "../../../src/sdk/index.js";
import { membersReadThrough, usesOfObject } from "./object-uses.js";
import { modulesNamedAround } from "./pins.js";
import type { ModuleSelection } from "./selection.js";
import { sourceOf } from "./source.js";
import type { OutsideUsers } from "./terms.js";

export interface Demands {
  /** Some user writes to its object, enumerates it, or hands it on. */
  object: boolean;
  /** The members that its users read from that object. */
  members: Set<string>;
  /** Those that a converted module copies to constants, and could import instead. */
  copies: Set<string>;
  /** The names that existing ES modules import. */
  names: Set<string>;
  /** The members whose `name` somebody reads, and `NAMESPACE` if that is so for the whole. */
  nameReads: Set<string>;
  outside: OutsideUsers;
}

const NOBODY: OutsideUsers = { require: false, import: false, isPresumed: true };

export function addOutside(demands: Demands, users: OutsideUsers): void {
  const known = demands.outside;
  if (!users.require && !users.import) return;
  demands.outside = {
    require: known.require || users.require,
    import: known.import || users.import,
    isPresumed: known.isPresumed && users.isPresumed,
  };
}

/**
 * The modules that a computed `require` or `import()` may load. One that has nothing fixed, as in `require(name)`, is
 * taken to load a package, a file that nothing imports, or a file that its callers name.
 */
const computedUsersOf = perGraph((graph: Explorer) => {
  const users = new Map<Module, OutsideUsers & { mayReadName?: boolean }>();
  for (const loader of graph.modules.values()) {
    for (const pattern of loader.facts.patterns) {
      const isImport = loader.text.startsWith("import", pattern.start);
      const isOpen = pattern.prefix === "" && pattern.suffix === "";
      for (const module of isOpen ? modulesNamedAround(graph, loader) : graph.modulesMatching(loader, pattern)) {
        const known = users.get(module);
        users.set(module, {
          require: !isImport || known?.require === true,
          import: isImport || known?.import === true,
          mayReadName: known?.mayReadName || /\.name\b/.test(loader.text),
        });
      }
    }
  }
  return users;
});

export const isComputedlyRequired = (graph: Explorer, module: Module): boolean =>
  computedUsersOf(graph).get(module)?.require === true;

/** Whether `import m from` can be written as `import * as m from`. */
export function takesMembersOfDefault(context: Context, { module, request }: Import): boolean {
  const [binding, other] = request.bindings;
  return (
    request.kind === "import" &&
    binding?.imported === "default" &&
    !binding.braced &&
    !other &&
    context.canEdit(module, request) &&
    // To an import, `default` is the whole module, so nothing is known of a member of that name.
    membersReadThrough(context.graph, module, { ...request, bindings: [] }, binding.uses)?.includes("default") === false
  );
}

function addImport(context: Context, demands: Demands, importer: Import): void {
  const { module, request } = importer;
  if (takesMembersOfDefault(context, importer)) {
    const names = context.graph.namesTakenBy(module, request) ?? [];
    for (const name of names) if (name !== "default") demands.members.add(name);
    return;
  }
  const names = request.kind === "star" ? undefined : context.graph.namesTakenBy(module, request);
  const takesDefault = request.bindings.some(({ imported }) => imported === "default");
  if (!names && !(takesDefault && request.bindings.every(({ imported }) => imported !== NAMESPACE)))
    addOutside(demands, { require: false, import: true });
  if (takesDefault || (names ? names.includes("default") : request.kind !== "star")) demands.object = true;
  const named = takesDefault ? request.bindings.map(({ imported }) => imported) : (names ?? []);
  const isType = (name: string) => {
    const member = module.facts.language === "js" ? undefined : context.graph.memberOf(module, request, name);
    return request.typeOnly || (member?.status === "present" && member.meaning === "type");
  };
  for (const name of named) if (name !== "default" && name !== NAMESPACE && !isType(name)) demands.names.add(name);
}

function nameReadsThrough(module: Module, request: Request): string[] {
  const readsName = ({ member }: Use) => member?.name === "name";
  const ofMembers = usesOfObject(module, request).flatMap(({ member }) =>
    member?.role === "member" && /^\.name\b/.test(module.text.slice(member.end, member.end + 6)) ? member.name : [],
  );
  const ofBindings = request.bindings.filter(({ uses }) => uses.some(readsName)).map(({ imported }) => imported);
  return [...ofMembers, ...ofBindings, ...(request.use && readsName(request.use) ? [NAMESPACE] : [])];
}

function addRequire(context: Context, selection: ModuleSelection, demands: Demands, { module, request }: Import): void {
  const members = membersReadThrough(context.graph, module, request);
  if (!members) demands.object = true;
  const declared = selection.staysRequire(module, request)
    ? undefined
    : sourceOf(module).requires.get(request.start)?.declaration;
  for (const { imported } of declared?.names ?? []) if (imported !== NAMESPACE) demands.copies.add(imported);
  for (const name of nameReadsThrough(module, request)) demands.nameReads.add(name);
  for (const name of members ?? []) demands.members.add(name);
  if (
    selection.staysRequire(module, request) &&
    (request.kind === "import-equals" || !context.canEdit(module, request))
  )
    addOutside(demands, { require: true, import: false, isPresumed: true });
}

/** `isPassedOn` tells the importers that only re-export the module, and whose own demands count instead. */
export function demandsOn(
  context: Context,
  selection: ModuleSelection,
  target: Module,
  isPassedOn: (importer: Import) => boolean,
): Demands {
  const { graph } = context;
  const demands: Demands = {
    object: false,
    members: new Set(),
    copies: new Set(),
    names: new Set(),
    nameReads: new Set(),
    outside: NOBODY,
  };
  addOutside(demands, selection.terms.outsideUsersOf(target));
  const computed = computedUsersOf(graph).get(target);
  if (computed) addOutside(demands, computed);
  if (computed?.mayReadName) demands.nameReads.add(NAMESPACE);
  for (const importer of graph.importersOf(target)) {
    const { module, request } = importer;
    if (request.kind === "type" || request.kind === "augment" || isDeclarationFile(module.path) || isPassedOn(importer))
      continue;
    if (request.kind === "path" || request.kind === "mock")
      addOutside(demands, { require: true, import: true, isPresumed: true });
    else if (request.kind === "require" || request.kind === "import-equals")
      addRequire(context, selection, demands, importer);
    else {
      addImport(context, demands, importer);
      // TypeScript's output for this import goes on calling `require`.
      if (selection.staysRequire(module, request)) {
        addOutside(demands, { require: true, import: false });
        demands.object = true;
      }
    }
  }
  return demands;
}
