import { memberReasons } from "../../src/sdk/index.js";

export const reasons = {
  ...memberReasons,
  "may-change": {
    message: "`{name}.{member}` may change after it is loaded, and destructuring would keep the old value",
    wayOut: "Keep the object, or stop replacing the member",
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
    message: "`{name}` is not used, and the compiler drops its import",
    wayOut: "Delete the import",
  },
  "not-code": {
    message: "{specifier} is not imported as plain code",
    wayOut: "Keep it whole, as a default import or a `require`",
  },
};
