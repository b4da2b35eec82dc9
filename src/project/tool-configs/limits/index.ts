// Spellings that our own resolver follows, and some of a project's tools do not. Each question names the tool in the way.
import { memoize } from "../../../util/memoize.js";
import type { ProjectContext } from "../../context.js";
import type { ToolLimits } from "../../spelling-types.js";
import { includer } from "../../tsconfig/lookup.js";
import { configLanguageOf } from "../config-files.js";
import { againstAlias } from "./aliases.js";
import { againstCompleting, againstGuessing, againstOutputName } from "./endings.js";
import { againstAttribute, againstEsm } from "./formats.js";
import { againstPrefix, againstPrefixInBrowser } from "./node-prefix.js";
import { ToolsAround } from "./tools.js";

export function toolLimits(context: ProjectContext): ToolLimits {
  const tools = new ToolsAround(context);
  const includerOf = memoize(includer);
  return {
    againstOutputName: againstOutputName.bind(undefined, tools),
    againstCompleting: againstCompleting.bind(undefined, tools),
    againstGuessing: againstGuessing.bind(undefined, tools),
    againstAlias: againstAlias.bind(undefined, tools),
    againstPrefix: againstPrefix.bind(undefined, tools),
    againstPrefixInBrowser: againstPrefixInBrowser.bind(undefined, tools),
    againstAttribute: againstAttribute.bind(undefined, tools),
    againstEsm: againstEsm.bind(undefined, tools),
    readsAliases(path) {
      const { tsconfig } = context.environmentOf(path);
      return tsconfig !== undefined && includerOf(tsconfig)(path) && configLanguageOf(path) === undefined;
    },
  };
}
