module.exports = require("./entry.cjs")("rename-export");
