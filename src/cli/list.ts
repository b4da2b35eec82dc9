import { catalog } from "../index.js";
import { colorsFor } from "../report/colors.js";

export function formatList(color: boolean): string {
  const { bold, dim } = colorsFor(color);
  const entries = catalog.transforms.map((transform) => {
    const flags = Object.entries(transform.options).map(([name, option]) => {
      const flag = `--${catalog.kebabCase(name)}`;
      return option.type === "flag" ? flag : `${flag} ${option.placeholder}`;
    });
    const use = catalog.standardTransforms.includes(transform) ? "(part of `all`)" : "(runs only when named)";
    const lines = [
      [bold(transform.name), transform.operands?.usage ?? [], dim(use)].flat().join(" "),
      transform.summary,
      dim(flags.join("  ")),
    ];
    return `${lines.slice(0, flags.length > 0 ? 3 : 2).join("\n  ")}\n`;
  });
  return entries.join("\n");
}
