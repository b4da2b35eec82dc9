module.exports = require("./entry.cjs")("flatten-reexports");
