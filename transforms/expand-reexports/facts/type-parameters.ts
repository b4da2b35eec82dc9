import { contains } from "../../../src/sdk/index.js";
import type { Node, Tree } from "../../../src/sdk/syntax.js";

/** The names of a type's parameters. One that has more than a name, such as a bound or a default, is undefined. */
export type TypeParameters = (string | undefined)[];

/** What TypeScript's and Flow's declarations have in common. */
interface Generic {
  id?: { name: string };
  typeParameters?: { params: (Node & { name: string | { name: string } })[] };
}

const MORE_THAN_A_NAME = ["constraint", "bound", "default", "in", "out", "variance"];

/** The parser does not look into comments, so the tag is matched: `@template T, U`, but also `@template {string} K`. */
const TEMPLATE_TAG = /@template\s+((?:[\w$]+, *)*\S+)/g;

/** The parameters of the file's top-level types, by the name under which each is declared. */
export function typeParametersOf({ program, docs, comments }: Tree): Map<string, TypeParameters> {
  const types = new Map<string, TypeParameters>();
  for (const statement of program.body) {
    const { id, typeParameters } = (("declaration" in statement && statement.declaration) || statement) as Generic;
    const parameters = typeParameters?.params.map((parameter) => {
      if (MORE_THAN_A_NAME.some((field) => Reflect.get(parameter, field))) return undefined;
      return typeof parameter.name === "string" ? parameter.name : parameter.name.name;
    });
    if (id && parameters) types.set(id.name, parameters);
  }
  for (const type of docs.types) {
    const tags = comments.find((comment) => contains(comment, type))?.value.matchAll(TEMPLATE_TAG) ?? [];
    const written = [...tags].flatMap(([, list = ""]) => list.split(/, */));
    if (!types.has(type.name))
      types.set(
        type.name,
        written.map((each) => (/^[\w$]+$/.test(each) ? each : undefined)),
      );
  }
  return types;
}
