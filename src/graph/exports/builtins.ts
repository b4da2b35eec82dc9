import { createRequire } from "node:module";
import { describeMembers, type LiveMember } from "./live-members.js";

const known = new Map<string, Map<string, LiveMember>>();

/** The own members of one of Node's modules, in the Node that runs us. */
export function builtinMembers(name: string): ReadonlyMap<string, LiveMember> {
  let members = known.get(name);
  if (!members) {
    // Loading a deprecated or experimental module prints a warning that is not about the user's run.
    const { emitWarning } = process;
    process.emitWarning = () => {};
    try {
      members = new Map(describeMembers(createRequire(import.meta.url)(name)));
    } catch {
      // A module of a newer Node, such as `node:sqlite`.
      members = new Map();
    } finally {
      process.emitWarning = emitWarning;
    }
    known.set(name, members);
  }
  return members;
}
