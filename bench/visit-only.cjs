// A jscodeshift transform that looks at each file's imports and changes nothing.
const parserFor = (path) => (/\.[cm]?ts$/.test(path) ? "ts" : path.endsWith(".tsx") ? "tsx" : "babel");

module.exports = ({ path, source }, { jscodeshift }) => {
  const j = jscodeshift.withParser(parserFor(path));
  j(source).find(j.ImportDeclaration);
};
