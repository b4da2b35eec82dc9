import fs from "node:fs";
import path from "node:path";
import { Ajv } from "ajv";
import { repository } from "../support/folders.ts";

const schema = JSON.parse(fs.readFileSync(path.join(repository, "schemas/analysis.schema.json"), "utf8"));

export const validate = new Ajv().compile(schema);
