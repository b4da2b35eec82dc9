import { text } from "../../src/sdk/index.js";

export const options = {
  from: text("MODULE", "The module: a path from the working folder, or a package name", { required: true }),
  as: text("NAME", "What to call its namespace", { required: true }),
};
