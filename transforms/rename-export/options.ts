import { type Context, InputError, isIdentifierName, text } from "../../src/sdk/index.js";

/** A path may hold a colon or an equals sign, so the value is read from its end. */
const RENAME = /^(.+):([^:]+)=([^:=]+)$/s;

export const options = {
  renameExport: text("FILE:OLD=NEW", "The export to rename, in place of the operands", {
    required: true,
    rebase: (value, asPath) => value.replace(RENAME, (_, file, from, to) => `${asPath(file)}:${from}=${to}`),
  }),
};

export type RenameContext = Context<typeof options>;

/** A module with one of these exports is loaded in another way. */
const SPECIAL_NAMES = new Set(["then", "__proto__", "__esModule"]);

function checkNames(from: string, to: string): void {
  if (!isIdentifierName(to)) throw new InputError(`The new name must be an identifier, not ${JSON.stringify(to)}`);
  const special = [from, to].find((name) => SPECIAL_NAMES.has(name) || name === "module.exports");
  if (special) throw new InputError(`An export called \`${special}\` changes how its module is loaded`);
  if (from === to) throw new InputError(`The old name and the new name are both \`${to}\``);
}

export function readOperands([file, from, to, ...more]: readonly string[]): { renameExport: string } | undefined {
  if (!file || !from || !to || more.length > 0) return undefined;
  checkNames(from, to);
  return { renameExport: `${file}:${from}=${to}` };
}

export function parseRename(value = ""): { file: string; from: string; to: string } {
  const [, file, from, to] = RENAME.exec(value) ?? [];
  if (!file || !from || !to) throw new InputError(`A rename is written FILE:OLD=NEW, not ${JSON.stringify(value)}`);
  checkNames(from, to);
  return { file, from, to };
}
