// What `move` is asked to do with a program.
import path from "node:path";
import { Choices } from "./choices.js";

const { basename, dirname, extname, join } = path.posix;

/** A few files and folders get another name or another folder. One may go to another package, and be held back there. */
export function chooseMoves({ files }, seed) {
  const choose = new Choices(seed);
  const movable = Object.keys(files).filter(
    (name) => !/(?:^|\/)(?:node_modules\/|(?:package|tsconfig)\.json$)/.test(name),
  );
  const folders = [...new Set(movable.map(dirname))];
  // A package's folder is held by its links, and `src` is where the compiler is told to look.
  const inner = folders.filter((folder) => !/^(?:\.|src)$/.test(folder) && !(`${folder}/package.json` in files));
  const sources = [];
  const move = choose.repeat(1, 3, (_, index) => {
    const isFolder = inner.length > 0 && choose.chance(30);
    const from = choose.pick(isFolder ? inner : movable);
    if (sources.some((other) => `${from}/`.startsWith(`${other}/`) || other.startsWith(`${from}/`))) return undefined;
    sources.push(from);
    const folder = join(
      choose.pick([dirname(from), choose.pick(folders)]),
      choose.pick([".", `new${index}`, `new${index}/deep`]),
    );
    const name = choose.pick([basename(from), `moved${index}`, "index"].slice(0, isFolder ? 2 : 3));
    return `${from}=${join(folder, extname(name) ? name : name + extname(from))}`;
  });
  return { move };
}
