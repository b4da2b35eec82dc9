module.exports = require("./entry.cjs")("remove-barrels");
