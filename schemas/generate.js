// Prints the config's JSON Schema, made from the options as they are declared. `npm run schemas` saves it.
import { catalog } from "../dist/src/index.js";

const strings = { type: "array", items: { type: "string", minLength: 1 } };

function schemaOf(name, option) {
  if (name === "transforms") return { anyOf: [{ type: "string", minLength: 1 }, strings] };
  const { type, choices, minimum } = option;
  if (choices) return type === "list" ? { type: "array", items: { enum: choices } } : { enum: choices };
  return { flag: { type: "boolean" }, count: { type: "integer", minimum }, text: { type: "string" }, list: strings }[
    type
  ];
}

const properties = Object.entries(catalog.options).map(([name, option]) => [
  name,
  { description: option.description, ...schemaOf(name, option) },
]);

const schema = {
  $schema: "http://json-schema.org/draft-07/schema#",
  title: "import-codemods config",
  type: "object",
  additionalProperties: false,
  properties: { $schema: { type: "string" }, ...Object.fromEntries(properties) },
};

console.log(JSON.stringify(schema, null, 2));
