module.exports = require("./entry.cjs")("namespace-to-named");
