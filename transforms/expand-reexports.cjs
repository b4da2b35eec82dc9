module.exports = require("./entry.cjs")("expand-reexports");
