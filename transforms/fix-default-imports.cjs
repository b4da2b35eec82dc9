module.exports = require("./entry.cjs")("fix-default-imports");
