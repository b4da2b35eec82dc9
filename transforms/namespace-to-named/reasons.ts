import { memberReasons } from "../../src/sdk/index.js";

export const reasons = {
  ...memberReasons,
  "may-change": {
    message: "`{name}.{member}` may change after it is loaded, and destructuring would keep the old value",
    wayOut: "Keep the object, or stop replacing the member",
  },
  "may-be-unset": {
    message: "`{name}` is a `var` that is used outside its block, where it may be undefined",
    wayOut: "Require the module before the condition",
  },
  "new-names": {
    message:
      "Without `{name}`, Node would find more names in this file's `module.exports`, and an ES module would see them",
    wayOut: "List the keys of the default import there, or name the exports instead of the star",
  },
  "require-cycle": {
    message: "{specifier} loads this file in turn, so its exports may not be set yet",
    wayOut: "Break the cycle",
  },
  "needs-import-equals": {
    message: "This file's settings, or the module's `export =`, allow only `import {name} = require(…)`",
    wayOut: "Keep it, or move both files to ES module syntax",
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
