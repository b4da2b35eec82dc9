// Which manifests need a package that the rules lead to. The tool installs nothing, so it only says so.
import { isAbsolute } from "node:path";
import type { Report } from "../../src/sdk/index.js";
import { isBuiltin, membersReadBy, NAMESPACE, note, packageNameOf } from "../../src/sdk/index.js";
import { ruleBookOf } from "./rule-book.js";
import type { Source } from "./source.js";

function namesIn({ request: { bindings, use } }: Source): string[] {
  const uses = [
    ...bindings.flatMap((binding) =>
      binding.imported === "default" || binding.imported === NAMESPACE ? binding.uses : [],
    ),
    ...(use ? [use] : []),
  ];
  return [NAMESPACE, ...bindings.map(({ imported }) => imported), ...membersReadBy(uses)];
}

export function* missingDependencies(sources: readonly Source[]): Iterable<Report<"needs-dependency">> {
  const seen = new Set<string>();
  for (const source of sources) {
    const { context, module, request, subject } = source;
    if (!context.canEdit(module)) continue;
    const modules = new Set(
      namesIn(source).flatMap((name) => ruleBookOf(context).follow({ module: subject, name })?.module ?? []),
    );
    for (const specifier of modules) {
      const name = isAbsolute(specifier) || isBuiltin(specifier) ? undefined : packageNameOf(specifier);
      const lack =
        name &&
        context.graph.project.lackOfDependency(specifier, {
          specifier: request.specifier,
          importer: module.asImporter(request),
        });
      if (!lack || seen.has(lack.manifest + name)) continue;
      seen.add(lack.manifest + name);
      yield note(
        { path: lack.manifest, start: 0 },
        { reason: "needs-dependency", details: { package: name, field: lack.field } },
      );
    }
  }
}
