module.exports = () => import("../dist/src/jscodeshift/stock.js");
