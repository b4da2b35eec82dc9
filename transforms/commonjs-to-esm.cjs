module.exports = require("./entry.cjs")("commonjs-to-esm");
