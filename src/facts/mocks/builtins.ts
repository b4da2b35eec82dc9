// The tools that replace members of Node's own modules, which code that has copied such a member gets past.
import type { Span } from "../types.js";
import type { Mock } from "./types.js";

interface BuiltinPatcher {
  /** Importing one of these packages is enough. */
  packages: readonly string[];
  /** So is calling this. */
  callee?: RegExp;
  builtins: readonly string[];
  names?: string[];
}

const PATCHERS: readonly BuiltinPatcher[] = [
  {
    packages: ["@sinonjs/fake-timers", "lolex"],
    callee: /(?:^|\.)(?:mock\.timers\.enable|useFakeTimers)$/,
    builtins: ["node:timers", "node:timers/promises"],
  },
  { packages: ["mock-fs", "fs-monkey"], builtins: ["node:fs", "node:fs/promises"] },
  {
    packages: ["nock", "msw/node", "@mswjs/interceptors", "@pollyjs/adapter-node-http", "replay", "mitm"],
    builtins: ["node:http", "node:https"],
    names: ["request", "get", "ClientRequest"],
  },
  { packages: ["mitm"], builtins: ["node:net", "node:tls"], names: ["connect", "createConnection"] },
  { packages: ["mock-os"], builtins: ["node:os"] },
];

const mocksBy = ({ builtins, names }: BuiltinPatcher, { start, end }: Span): Mock[] =>
  builtins.map((specifier) => ({ start, end, specifier, lookup: "file", replaces: "members", names }));

const PATCHING_PACKAGE = new RegExp(`^(?:${PATCHERS.flatMap(({ packages }) => packages).join("|")})(?:/|$)`);

export function builtinMocksByImport(specifier: string, at: Span): Mock[] {
  if (!PATCHING_PACKAGE.test(specifier)) return [];
  const isImported = (name: string) => specifier === name || specifier.startsWith(`${name}/`);
  return PATCHERS.filter(({ packages }) => packages.some(isImported)).flatMap((patcher) => mocksBy(patcher, at));
}

export const builtinMocksByCall = (name: string, at: Span): Mock[] =>
  PATCHERS.filter(({ callee }) => callee?.test(name)).flatMap((patcher) => mocksBy(patcher, at));
