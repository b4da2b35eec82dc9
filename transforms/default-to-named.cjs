module.exports = require("./entry.cjs")("default-to-named");
