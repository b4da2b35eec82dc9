// Questions about uses that need no syntax tree.
import type { Role, Use } from "../types.js";

/** What is done in the end: with the member if there is one. */
export const finalRole = (use: Use): Role => use.member?.role ?? use.role;

const ERASED: ReadonlySet<Role> = new Set(["type", "typeof", "doc", "link"]);

/** The role leaves nothing behind at run time. */
export const isErased = (role: Role): boolean => ERASED.has(role);

/** Whether the role is a call, be it an optional one. */
export const isCall = (role: Role): boolean => role === "call" || role === "optional-call";

/** Whether a use takes members by name, as `m.a` and `const { a } = m` do. */
export const picksMembers = ({ member, pattern }: Use): boolean => (member ?? pattern) !== undefined;

/** The members that are taken from an object by name, each once. */
export function membersReadBy(uses: readonly Use[]): string[] {
  const names = new Set<string>();
  for (const { member, pattern } of uses) {
    if (member) names.add(member.name);
    else for (const { name } of pattern?.properties ?? []) names.add(name);
  }
  return [...names];
}
