// Code that changes what any module may read as it loads: `process`, a global, or a member of an installed package.
import { GLOBAL_OBJECTS, isBuiltin, isGlobalIn, isRelative } from "../../../src/sdk/index.js";
import type { Node, Requests, Tree } from "../../../src/sdk/syntax.js";
import { CHANGING_METHODS, identifiersOf, keyOf, parentOf, roleOf, timingOf } from "../../../src/sdk/syntax.js";
import { referencesInCode } from "./loader.js";

export interface EnvironmentChange {
  start: number;
  end: number;
  /** It stands in a function. */
  isLater: boolean;
  /** It changes `Object`, `Array.prototype` or the like. */
  isLanguage?: boolean;
  /** It only calls a function of the package that this request loads. */
  calledRequest?: number;
}

const CHANGES_PROCESS = /^(?:chdir|umask|loadEnvFile|set[A-Za-z]+|removeAllListeners)$/;

/** What packages call the function that sets them up, even if it returns something: `const apm = agent.start()`. */
const SETS_UP = /^(?:config|init|start|register|install|setup|patch|hook|polyfill|shim|enable|instrument|load(?=Env))/i;

/** The whole of `a.b.c` and its last key, given `a`. */
function chainFrom(root: Node): { chain: Node; key: string } {
  let chain = root;
  while (chain.parent?.type === "MemberExpression" && chain.parent.object === chain) chain = chain.parent;
  return { chain, key: chain === root ? "" : (keyOf(chain) ?? "") };
}

function changesGlobal(name: string, root: Node): boolean {
  const { chain, key } = chainFrom(root);
  const role = roleOf(chain);
  if (role === "write" || role === "patch") return true;
  // Code that stops the program may be there to keep an old Node from what follows. In a function it changes nothing.
  if (name === "process" && key === "exit") return timingOf(root) !== "later";
  if (role === "call")
    return CHANGING_METHODS.has(key) ? name !== "Reflect" : name === "process" && CHANGES_PROCESS.test(key);
  return role === "argument" && (name === "process" ? key === "env" : key === "" && GLOBAL_OBJECTS.includes(name));
}

/** The uses of `env` after `const env = process.env` or `const { env } = process`, given `process`. */
function referencesToCopyOf(root: Node, tree: Tree): Node[] {
  const { chain, key } = chainFrom(root);
  const declarator = parentOf(chain);
  if (declarator.type !== "VariableDeclarator" || (chain !== root && key !== "env")) return [];
  const references = identifiersOf(declarator.id).flatMap((id) => tree.variableOf(id)?.references ?? []);
  return references.filter(({ context }) => context === "code").map(({ node }) => node);
}

function changesThroughAlias(alias: Node): boolean {
  const { chain } = chainFrom(alias);
  return roleOf(chain) === "patch" || (chain !== alias && roleOf(chain) === "write");
}

/** What is done to a package at one mention. A `call` changes the environment only if the package is seen to do so. */
function useOfPackage(specifier: string, root: Node, importedName: string): "change" | "call" | undefined {
  const { chain, key } = chainFrom(root);
  const role = roleOf(chain);
  if (role === "patch" || (role === "write" && chain !== root)) return "change";
  if (role !== "call" || isBuiltin(specifier)) return undefined;
  const isStatement = parentOf(parentOf(chain)).type === "ExpressionStatement";
  // `require("agent")({ key })` is there for nothing else.
  return SETS_UP.test(key || importedName) || (isStatement && root.type === "CallExpression") ? "change" : "call";
}

function changeAt(root: Node, more?: Partial<EnvironmentChange>): EnvironmentChange {
  const { end } = parentOf(chainFrom(root).chain);
  return { start: root.start, end, isLater: timingOf(root) === "later", ...more };
}

function changesOfGlobal(name: string, tree: Tree): EnvironmentChange[] {
  const references = name === "module" || name === "exports" ? [] : referencesInCode(tree, name);
  const isShared = name === "process" || GLOBAL_OBJECTS.includes(name);
  const aliases = isShared ? references.flatMap((node) => referencesToCopyOf(node, tree)) : [];
  const roots = [...references.filter((node) => changesGlobal(name, node)), ...aliases.filter(changesThroughAlias)];
  return roots.map((root) =>
    changeAt(root, { isLanguage: /^[A-Z]/.test(name) && name !== "Error" && isGlobalIn(["builtin"], name) }),
  );
}

export function environmentChangesIn(requests: Requests): EnvironmentChange[] {
  const { tree, byNode, byVariable } = requests;
  const mentions = [
    ...[...byNode]
      .filter(([, { kind }]) => kind === "require")
      .map(([node, request]) => ({ node, request, imported: "" })),
    ...[...byVariable].flatMap(([{ references }, { request, binding }]) =>
      references
        .filter(({ context }) => context === "code")
        .map(({ node }) => ({ node, request, imported: binding.imported })),
    ),
  ];
  const ofPackages = mentions.flatMap(({ node, request, imported }) => {
    const use = isRelative(request.specifier) ? undefined : useOfPackage(request.specifier, node, imported);
    return use ? changeAt(node, { calledRequest: use === "call" ? requests.indexOf(request) : undefined }) : [];
  });
  return [...[...tree.free.keys()].flatMap((name) => changesOfGlobal(name, tree)), ...ofPackages].sort(
    (a, b) => a.end - b.end,
  );
}
