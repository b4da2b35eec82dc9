// The compiler options of a project, and what they ask of its code.

export function chooseSettings(choose) {
  const format = choose.pick(["module", "module", "module", "commonjs", "commonjs", "bundler"]);
  const isCommonJs = format !== "module";
  // `verbatimModuleSyntax` forbids import statements in CommonJS.
  const erasure = choose.pick([undefined, undefined, "isolatedModules", !isCommonJs && "verbatimModuleSyntax"]);
  const hasDecorators = choose.chance(40);
  const compilerOptions = {
    ...(format === "bundler" ? { module: "commonjs", moduleResolution: "bundler" } : { module: "nodenext" }),
    target: "es2022",
    strict: true,
    rootDir: "src",
    outDir: "out",
    ...(erasure && { [erasure]: true }),
    ...(choose.chance(25) && { preserveConstEnums: true }),
    ...(choose.chance(50) && { declaration: true }),
    ...(choose.chance(30) && { useDefineForClassFields: false }),
    ...(hasDecorators && { experimentalDecorators: true, emitDecoratorMetadata: choose.chance(85) }),
  };
  return {
    compilerOptions,
    isCommonJs,
    hasDecorators,
    omitsExtensions: isCommonJs && choose.chance(60),
    isIsolated: Boolean(erasure),
    // Under `isolatedModules` it is only decorated signatures that need the keyword.
    marksTypeImports: erasure === "verbatimModuleSyntax" || (Boolean(erasure) && hasDecorators),
  };
}
