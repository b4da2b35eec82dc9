module.exports = require("./entry.cjs")("remove-globals");
