module.exports = require("./entry.cjs")("rewrite-specifiers");
