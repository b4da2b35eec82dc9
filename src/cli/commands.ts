import { catalog, type Description, type Options } from "../index.js";

export interface Command {
  name: string;
  /** What follows the name in a usage line. */
  operands: string;
  summary: string;
  /** Its options, under their headings in `--help`. */
  groups: Readonly<Record<string, Options>>;
  /** Arguments after the name. */
  examples: readonly string[];
}

const groupsFor = (steps: readonly Description[]): Command["groups"] => ({
  "Transform options:": catalog.ownOptionsOf(steps),
  "Writing:": catalog.writingOptions,
  "Reading the project:": catalog.readingOptions,
  "Reporting:": catalog.reportingOptions,
});

export const commands: readonly Command[] = [
  ...catalog.transforms.map((transform) => ({ ...transform, operands: "[paths…]", groups: groupsFor([transform]) })),
  {
    name: "all",
    operands: "[paths…]",
    summary: `Run ${catalog.standardTransforms.map(({ name }) => name).join(", ")} until nothing changes`,
    groups: groupsFor(catalog.standardTransforms),
    examples: ["src --dry-run", 'src --verify "npm test"', "--check --reporter github"],
  },
  {
    name: "run",
    operands: "<a,b,…> [paths…]",
    summary: "Run a chosen list of transforms, with one diff and one write",
    groups: groupsFor(catalog.transforms),
    examples: ["flatten-reexports,namespace-to-named src"],
  },
  { name: "list", operands: "", summary: "Describe the transforms", groups: {}, examples: [] },
];

export const optionsOf = ({ groups }: Command): Options => Object.assign({}, ...Object.values(groups));
