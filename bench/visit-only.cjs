// A jscodeshift transform that looks at each file's imports and changes nothing.
module.exports = ({ source }, { jscodeshift: j }) => {
  j(source).find(j.ImportDeclaration);
};
