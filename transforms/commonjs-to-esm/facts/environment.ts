// Code that changes what any module may read as it loads: `process`, a global, or a member of an installed package.
import { GLOBAL_OBJECTS, isBuiltin, isGlobalIn, isRelative } from "../../../src/sdk/index.js";
import type { Node, Requests } from "../../../src/sdk/syntax.js";
import {
  CHANGING_METHODS,
  identifiersOf,
  keyOf,
  parentOf,
  roleOf,
  type Tree,
  timingOf,
} from "../../../src/sdk/syntax.js";
import { referencesInCode } from "./loader.js";

export interface EnvironmentChange {
  start: number;
  end: number;
  /** It stands in a function. */
  isLater: boolean;
  /** It changes `Object`, `Array.prototype` or the like. */
  isLanguage?: boolean;
}

const CHANGES_PROCESS = /^(?:chdir|umask|loadEnvFile|set[A-Za-z]+|removeAllListeners)$/;

/** What packages call the function that sets them up, even if it returns something: `const apm = agent.start()`. */
const SETS_UP = /^(?:config|init|start|register|install|setup|load|patch|hook|polyfill|shim|enable|instrument)/i;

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

function changesPackage(specifier: string, root: Node, importedName: string): boolean {
  const { chain, key } = chainFrom(root);
  const role = roleOf(chain);
  if (role === "patch" || (role === "write" && chain !== root)) return true;
  if (role !== "call" || isBuiltin(specifier)) return false;
  return SETS_UP.test(key || importedName) || parentOf(parentOf(chain)).type === "ExpressionStatement";
}

export function environmentChangesIn({ tree, byNode, byVariable }: Requests): EnvironmentChange[] {
  const roots: Node[] = [];
  for (const name of tree.free.keys()) {
    if (name === "module" || name === "exports") continue;
    const references = referencesInCode(tree, name);
    const isShared = name === "process" || GLOBAL_OBJECTS.includes(name);
    const aliases = isShared ? references.flatMap((node) => referencesToCopyOf(node, tree)) : [];
    roots.push(...references.filter((node) => changesGlobal(name, node)), ...aliases.filter(changesThroughAlias));
  }
  for (const [node, { kind, specifier }] of byNode)
    if (kind === "require" && !isRelative(specifier) && changesPackage(specifier, node, "")) roots.push(node);
  for (const [{ references }, { request, binding }] of byVariable) {
    if (isRelative(request.specifier)) continue;
    for (const { node, context } of references)
      if (context === "code" && changesPackage(request.specifier, node, binding.imported)) roots.push(node);
  }
  return roots
    .map((root) => ({
      start: root.start,
      end: parentOf(chainFrom(root).chain).end,
      isLater: timingOf(root) === "later",
      isLanguage:
        root.type === "Identifier" &&
        /^[A-Z]/.test(root.name) &&
        tree.isGlobal(root) &&
        root.name !== "Error" &&
        isGlobalIn(["builtin"], root.name),
    }))
    .sort((a, b) => a.end - b.end);
}
