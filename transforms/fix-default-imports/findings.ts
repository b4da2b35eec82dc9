import { leave, NAMESPACE, type Obstacle, packageNameOf, type Report } from "../../src/sdk/index.js";
import { exportedNamesOf, listCandidates } from "./candidates.js";
import type { Diagnosis } from "./diagnosis.js";
import { type ImportReading, mainExportOf } from "./readings.js";
import type { RepairReason } from "./reasons.js";

export const describe = (reading: ImportReading): string =>
  reading[0] === NAMESPACE ? "the whole module" : `\`${reading.join(".")}\``;

function candidatesOf({ linkage }: Diagnosis): string[] {
  const main = mainExportOf(linkage);
  const members = main && !linkage.target.facts.commonjs ? linkage.graph.keysOf(main.exported) : [];
  return [...exportedNamesOf(linkage), ...(main ? ["default"] : []), ...members.map((name) => `default.${name}`)];
}

/** `obstacle` is what stands in the way of the one reading, if there is one. */
export function findingFor(diagnosis: Diagnosis, obstacle?: Obstacle<RepairReason>): Report<RepairReason> {
  const { linkage, binding, problem, readings, isHidden } = diagnosis;
  const { module, request, target } = linkage;
  const name = binding.imported === "default" || binding.imported === NAMESPACE ? binding.local : binding.imported;
  const none = isHidden ? "unknown-member" : "no-reading";
  return leave(module.at(binding), {
    reason: obstacle?.reason ?? (readings.length > 0 ? "several-readings" : none),
    cause: obstacle?.cause ?? target.at(target.facts.commonjs ?? target.facts.exports[0] ?? 0),
    details: {
      name,
      member: name,
      problem,
      specifier: JSON.stringify(request.specifier),
      package: packageNameOf(request.specifier) ?? "PKG",
      readings: readings.map(describe).join(" or "),
      candidates: readings.length === 0 ? listCandidates(name, candidatesOf(diagnosis)) : "",
    },
  });
}
