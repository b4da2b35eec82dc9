import { type Context, list, text } from "../../src/sdk/index.js";

/** A side of a rule that starts with a dot is a path. It must still do so once it is rebased. */
const rebase = (rule: string, asPath: (path: string) => string): string =>
  rule.replace(/(?<=^|=)\.\.?\/[^=]*/g, (path) => asPath(path));

export const options = {
  replace: list("FROM=TO", "A rule: old=new, kit:Dialog=kit2/modal:Modal or lodash:*=lodash/*:default", { rebase }),
  map: text("FILE", 'Read rules from a JSON object, as in { "old": "new" }'),
};

export type Replacing = Context<typeof options>;
