module.exports = require("./entry.cjs")("move");
