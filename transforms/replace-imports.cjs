module.exports = require("./entry.cjs")("replace-imports");
