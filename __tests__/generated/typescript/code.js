// The body of a TypeScript file.
import { Declarer } from "./declarations.js";
import { isReadable, pathsFrom, useAsType, useAsValue } from "./uses.js";

/** Something of each import. */
function usesOfImports(choose, file) {
  return file.reach.flatMap((binding) => {
    const paths = binding.use === "none" ? [] : choose.shuffle(pathsFrom(binding));
    // `typeof ns` is a use of the whole namespace, which would leave the transforms little to do.
    const picked = paths.filter(({ value }) => value.kind !== "module" || choose.chance(10)).slice(0, 3);
    const reads = ({ value }) => binding.use === "values" && isReadable(value) && choose.chance(85);
    return picked.flatMap((path) => (reads(path) ? useAsValue(path) : (useAsType(path) ?? [])));
  });
}

/** Writes the declarations, the load effects and `probe`, which uses the imports once the program has loaded. */
export function writeCode(choose, file, mix) {
  const declarer = new Declarer(choose, file, mix);
  const uses = usesOfImports(choose, file);
  const factory = declarer.value(file.rank, ({ kind }) => kind === "factory");
  // Under `declaration`, the compiler has to find a name for the type that it infers here.
  if (factory) file.tail.push(`export const inferred${file.rank} = () => ${factory.code}();`);

  if (file.own.some(({ value }) => value.kind === "decorated")) file.body.push("function mark(..._: any[]): void {}");
  for (const own of file.own) {
    file.body.push(...declarer.exported(own));
    file.reach.push({ code: own.local, value: own.value, use: "values" });
  }
  if (choose.chance(file.isBarrel ? mix.effects / 3 : mix.effects))
    file.body.push(`console.log(${declarer.text({ label: file.name, rank: file.rank + 10 }, 30)});`);

  if (file.isMain) file.body.push(...uses.map((use) => `console.log(${use});`));
  else if (uses.length > 0)
    file.tail.push(`export const ${file.probe} = (): string => [${uses.join(", ")}].join(" ");`);
  if (![...file.head, ...file.body, ...file.tail].some((line) => /^(?:import|export) /.test(line)))
    file.tail.push("export {};");
}
