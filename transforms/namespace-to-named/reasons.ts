import { copyReasons, memberReasons } from "../../src/sdk/index.js";

export const reasons = {
  ...memberReasons,
  ...copyReasons,
  "new-names": {
    message:
      "Without `{name}`, Node would find more names in this file's `module.exports`, and an ES module would see them",
    wayOut: "List the keys of the default import there, or name the exports instead of the star",
  },
  unused: {
    message: "`{name}` is not used, and nothing depends on loading its module",
    wayOut: "Delete the import",
  },
  "not-code": {
    message: "{specifier} is not imported as plain code",
    wayOut: "Keep it whole, as a default import or a `require`",
  },
};
