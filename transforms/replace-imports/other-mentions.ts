// The old module may also be named where no import is: in a computed specifier, a stylesheet, a page or a tool's config.
// What is taken from it there cannot be checked, so it is reported.
import type { Report } from "../../src/sdk/index.js";
import { isRelative, leave, note, packageNameOf } from "../../src/sdk/index.js";
import type { Replacing } from "./options.js";
import type { ReplaceReason } from "./reasons.js";
import { ruleBookOf } from "./rule-book.js";
import { quoted, type Source } from "./source.js";

const PAGE_OR_STYLESHEET = /\.(?:html?|css|pcss|s[ac]ss|less|styl|vue|svelte|astro)$/;

function* computedSpecifiers(context: Replacing): Iterable<Report<ReplaceReason>> {
  const book = ruleBookOf(context);
  for (const module of context.graph.modules.values()) {
    for (const pattern of context.canEdit(module) ? module.facts.patterns : []) {
      const { prefix, isWhole } = pattern;
      const isCovered = packageNameOf(prefix) !== undefined && book.covers(isWhole ? prefix : `${prefix}x`);
      if (isCovered) yield leave(module.at(pattern), { reason: "computed", details: { specifier: quoted(prefix) } });
    }
  }
}

function* pagesAndStylesheets(context: Replacing): Iterable<Report<ReplaceReason>> {
  const { graph } = context;
  const book = ruleBookOf(context);
  const names = [...new Set(book.rules.flatMap(({ from }) => packageNameOf(from.module) ?? []))];
  for (const path of graph.project.files) {
    if (!PAGE_OR_STYLESHEET.test(path) || !context.canEditFile(path) || graph.project.asideKindOf(path)) continue;
    for (const { written, request } of graph.mentionsIn(path, (text) => names.some((name) => text.includes(name)))) {
      if (request || written.isLoose || written.purpose || isRelative(written.text) || !book.covers(written.text))
        continue;
      yield leave(
        { path, start: written.start },
        { reason: "other-mention", details: { specifier: quoted(written.text) } },
      );
    }
  }
}

/** A config's list is only noted, since it goes on working. */
function* configs({ graph }: Replacing, sources: readonly Source[]): Iterable<Report<ReplaceReason>> {
  for (const { context, module, request } of sources) {
    const places = context.canEdit(module) ? graph.rulesNaming(module.asImporter(request), request.specifier) : [];
    for (const place of places)
      yield note(place, { reason: "in-config", details: { specifier: quoted(request.specifier) } });
  }
}

export function* otherMentions(context: Replacing, sources: readonly Source[]): Iterable<Report<ReplaceReason>> {
  yield* computedSpecifiers(context);
  yield* pagesAndStylesheets(context);
  const distinct = new Map(sources.map((source) => [`${source.module.package?.dir}\0${source.subject}`, source]));
  yield* configs(context, [...distinct.values()]);
}
