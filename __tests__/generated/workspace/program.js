import { Choices } from "../choices.js";
import { entriesOf, layOut, libraryOf, mixOf, textsOf } from "../outline.js";
import { fileNameOf, fillFiles } from "../program.js";
import { Package, PackageFile } from "./package.js";

/** npm links every package at the root. pnpm gives a package only its own dependencies, so no other one resolves. */
function linksOf(packages, isHoisted) {
  if (isHoisted) return packages.map(({ name, folder }) => [`node_modules/${name}`, folder]);
  return packages.flatMap((user) =>
    [...user.dependencies].map(({ name, folder }) => [`${user.folder}/node_modules/${name}`, folder]),
  );
}

/** An application and one or two libraries, linked as a workspace. `emphasis` overrides parts of its mix. */
export function generateWorkspace(seed, emphasis) {
  const choose = new Choices(seed);
  const mix = { ...mixOf(choose, emphasis), injections: 0 };
  const [core, tools, app] = ["core", "tools", "app"].map((name) => new Package(choose, name));
  app.isPrivate = true;
  const coreEnd = choose.pick([30, 45, 60, 100]);
  const files = layOut(choose, mix, (place) => {
    const library = place.position < coreEnd ? core : tools;
    return new PackageFile(place.isMain ? app : library, fileNameOf(place, mix), place.isBarrel);
  });
  const main = files.at(-1);
  const mistakes = fillFiles(choose, files, mix);
  // An import can only skip a package's barrel if the package exports what is behind it.
  const share = choose.pick([0, 50, 100]);
  for (const file of files) if (choose.chance(share)) file.owner.listed.add(file);

  const packages = [core, tools, app].filter((each) => each.files.length > 0);
  const isHoisted = choose.chance(50);
  return {
    files: {
      "package.json": `${JSON.stringify({ private: true, workspaces: ["packages/*"] })}\n`,
      ...Object.fromEntries(
        packages.map(({ folder, manifest }) => [`${folder}/package.json`, `${JSON.stringify(manifest)}\n`]),
      ),
      ...textsOf(files),
    },
    links: Object.fromEntries(linksOf(packages, isHoisted)),
    main: main.name,
    published: packages.flatMap(({ published }) => published.map(({ name }) => name)),
    entries: entriesOf(files),
    mistakes,
    library: libraryOf(main),
  };
}
