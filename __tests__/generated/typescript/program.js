import { Choices } from "../choices.js";
import { chooseImports, chooseReexports, entriesOf, layOut, libraryOf, mixOf, textsOf } from "../outline.js";
import { writeCode } from "./code.js";
import { planDeclarations } from "./declarations.js";
import { TypeScriptFile } from "./file.js";
import { addImport } from "./imports.js";
import { addReexports } from "./reexports.js";
import { chooseSettings } from "./settings.js";

/** As much of `reflect-metadata` as compiled decorators call. It keeps the metadata where the program can print it. */
const REFLECT = `(Reflect as any).metadata = (key: string, value: unknown) => (target: any) => { target[key] = value; };
export {};
`;

/** A small TypeScript project. `emphasis` overrides parts of its mix. */
export function generateTypeScript(seed, emphasis) {
  const choose = new Choices(seed);
  const mix = mixOf(choose, emphasis);
  const settings = chooseSettings(choose);
  const files = layOut(choose, mix, ({ stem, isBarrel }) => new TypeScriptFile(`src/${stem}.ts`, isBarrel, settings));
  const main = files.at(-1);
  const modules = files.slice(0, -1);

  for (const file of modules) if (!file.isBarrel || choose.chance(20)) planDeclarations(choose, file, mix);
  for (const file of modules) addReexports(choose, file, chooseReexports(choose, file, modules, mix), mix);
  for (const file of files) chooseImports(choose, file, modules, mix, (target) => addImport(choose, file, target, mix));
  for (const file of files) writeCode(choose, file, mix);
  if (settings.hasDecorators) main.head.unshift('import "./reflect.js";');

  return {
    files: {
      "package.json": `${JSON.stringify({ private: true, type: settings.isCommonJs ? "commonjs" : "module" })}\n`,
      "tsconfig.json": `${JSON.stringify({ compilerOptions: settings.compilerOptions, include: ["src"] })}\n`,
      ...(settings.hasDecorators && { "src/reflect.ts": REFLECT }),
      ...textsOf(files),
    },
    main: main.name,
    entries: entriesOf(files).map((entry) => ({
      ...entry,
      isCommonJs: settings.isCommonJs,
      outputOf: (name) => name.replace(/^src(.*)ts$/, "out$1js"),
    })),
    library: libraryOf(main),
  };
}
