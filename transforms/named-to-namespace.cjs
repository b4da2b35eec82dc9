module.exports = require("./entry.cjs")("named-to-namespace");
