// Whether one binding is broken, and what it may mean.

import type { Binding, Use } from "../../src/sdk/index.js";
import { isDeclarationFile, isPlainObject, isRequire, membersReadBy, NAMESPACE } from "../../src/sdk/index.js";
import { absenceOf, has, hasMarker, hasWholeDefault, isAltered, isProbed, type Linkage, mayBeType } from "./linkage.js";
import {
  type ImportReading,
  isAssigned,
  mainExportOf,
  namedReadings,
  readingsOfDefault,
  readingsOfName,
} from "./readings.js";
import { isInvocation, suits } from "./usage.js";

export interface Diagnosis {
  linkage: Linkage;
  binding: Binding;
  /** For a message. */
  problem: string;
  readings: ImportReading[];
  /** Uses that are right as they are, so that the binding must stay for them. */
  sound?: Use[];
  /** Node's lexer does not see the name. */
  isHidden?: boolean;
  /** It may work today, so it is changed where that is right either way, and never reported. */
  mayWork?: boolean;
}

function ofName(linkage: Linkage, binding: Binding): Diagnosis | undefined {
  const { graph, request, target } = linkage;
  const { imported, uses } = binding;
  // Nearly every import is of a name that its module spells out.
  if (!target.facts.commonjs && graph.ownExportOf(target, imported)) return undefined;
  const absence = absenceOf(linkage, imported);
  if (!absence || mayBeType(linkage, binding)) return undefined;
  // Only Node's linker minds a missing name; elsewhere it is `undefined`, which the code may expect.
  const isLinked = (request.kind === "import" || request.kind === "reexport") && linkage.interop === "node";
  if (!isLinked && (isProbed(uses) || (request.declarator && uses.length === 0))) return undefined;

  const specifier = JSON.stringify(request.specifier);
  if (absence === "missing") {
    const readings = imported === "default" ? readingsOfDefault(linkage, binding) : readingsOfName(linkage, binding);
    const problem = `${specifier} has no ${imported === "default" ? "default export" : `export \`${imported}\``}`;
    return { linkage, binding, problem, readings };
  }
  const mayWork = linkage.interop !== "node";
  if (mayWork && (hasMarker(linkage) || linkage.interop === "bundler")) return undefined;
  const isItself = graph.lookUp(target, imported).kind !== "found" && mainExportOf(linkage)?.exported.name === imported;
  const readings: ImportReading[] = !isItself && isAssigned(linkage, imported) ? [["default", imported]] : [];
  const problem = `Node does not see \`${imported}\` in the CommonJS module ${specifier}`;
  const others = mayWork || readings.length > 0 ? [] : readingsOfName(linkage, binding);
  return { linkage, binding, problem, readings: [...readings, ...others], isHidden: true, mayWork };
}

/** Whether calling the object that a binding stands for is sure to throw. */
function isUncallable(linkage: Linkage, { imported }: Binding): boolean {
  const { graph, module, request, target } = linkage;
  const { commonjs } = target.facts;
  if (imported === NAMESPACE && !isRequire(request) && !module.runtime.lacksInteropHelpers) {
    // A type checker lets `* as A` stand for the class of an `export =`.
    return !commonjs || target === graph.targetOf(module, request);
  }
  if (commonjs) return isPlainObject(commonjs) && (commonjs.open === undefined || hasMarker(linkage));
  // Another package may build its source into an ES module as well.
  if (imported === "default")
    return linkage.interop === "node" && target.package === module.package && !isDeclarationFile(target.path);
  // Node and a Babel plug-in each have a way to make `require` return the default.
  const isUnwrapped = "babel-plugin-add-module-exports" in Object(target.package?.manifest.devDependencies);
  return !isUnwrapped && graph.lookUp(target, "module.exports").kind === "missing";
}

/** `import * as make`, then `make()`. */
function ofInvokedWhole(linkage: Linkage, binding: Binding): Diagnosis | undefined {
  const { module, request, target } = linkage;
  const isObject = target.facts.commonjs !== undefined && !hasMarker(linkage);
  const isMisuse = (use: Use) =>
    isInvocation(module, use) ? use.role !== "tag" || !isObject : use.role === "type" && !target.facts.commonjs;
  if (!binding.uses.some(isMisuse) || !isUncallable(linkage, binding) || isAltered(linkage)) return undefined;
  if (binding.imported === "default" && linkage.interop === "unclear" && hasMarker(linkage)) return undefined;
  // typeof m === "function" ? m() : m.default()
  if (
    binding.uses.some(({ role, member }) => role === "probe" || (member?.name === "default" && member.role === "probe"))
  )
    return undefined;

  const main = mainExportOf(linkage);
  const isMain = main && suits(module, binding.uses, main.exported) && !(isObject && main.exported.kind === "object");
  const named = isMain && (isObject || main.exported.name === binding.local) ? [] : namedReadings(linkage, binding);
  const readings = isMain ? [main.reading, ...named.filter(([name]) => name === binding.local)] : named;
  // `module.exports` has every member that its namespace has, except `default`.
  const isSound = ({ member }: Use) =>
    member !== undefined && (isObject && isMain ? member.name === "default" : has(linkage, member.name));
  const problem = `\`${binding.local}\` is all of ${JSON.stringify(request.specifier)}, and is used as one of its exports`;
  return { linkage, binding, problem, readings, sound: binding.uses.filter(isSound) };
}

/** `import * as kinds`, then `kinds.LOADED`, where the default has the members. */
function ofMisreadWhole(linkage: Linkage, binding: Binding): Diagnosis | undefined {
  const { graph, request, target } = linkage;
  if (binding.uses.some(({ member }) => !member || member.role === "probe" || member.role === "optional-call"))
    return undefined;
  const members = membersReadBy(binding.uses);
  const lacking = members.filter((name) => absenceOf(linkage, name));
  const isWhole = binding.imported === "default";
  const mayWork = linkage.interop === "unclear" && target.facts.commonjs !== undefined;
  const main = lacking.length > 0 ? mainExportOf(linkage) : undefined;
  if (!main || (isWhole && main.reading.length === 1) || main.reading[0] === NAMESPACE) return undefined;
  const keys = graph.keysOf(main.exported);
  const isObject = target.facts.commonjs && !hasMarker(linkage);
  const isOnDefault = (name: string) =>
    isObject ? name !== "default" && isAssigned(linkage, name) : lacking.includes(name) && keys.includes(name);
  if (!members.every(isOnDefault)) return undefined;
  const problem = `${JSON.stringify(request.specifier)} has no export \`${lacking[0]}\``;
  return { linkage, binding, problem, readings: [main.reading], mayWork };
}

export function diagnose(linkage: Linkage, binding: Binding): Diagnosis | undefined {
  const isWhole = binding.imported === NAMESPACE || (binding.imported === "default" && hasWholeDefault(linkage));
  return isWhole ? (ofInvokedWhole(linkage, binding) ?? ofMisreadWhole(linkage, binding)) : ofName(linkage, binding);
}
