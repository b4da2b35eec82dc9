// The equivalents of what CommonJS gives each file: `__dirname`, `__filename`, `require.main` and `require` itself.
import type { CodeExpression, CodeValue, Request } from "../../../../src/sdk/index.js";
import {
  ast,
  code,
  isRelative,
  NAMESPACE,
  packageNameOf,
  redirected,
  repoint,
  withNodePrefix,
} from "../../../../src/sdk/index.js";
import type { PathVariable } from "../../facts/loader.js";
import type { ModuleSelection } from "../selection.js";
import { importedPathOf } from "../targets.js";
import type { FileEdits } from "./file.js";
import type { ImportBlock } from "./import-block.js";
import { destinationOf } from "./specifiers.js";

const meta = (name: string): CodeExpression =>
  code.member(ast.metaProperty(code.name("import"), code.name("meta")), name);

const call = (callee: CodeValue, ...args: CodeValue[]): CodeExpression =>
  ast.callExpression(code.value(callee), args.map(code.value));

export class VariableEdits {
  readonly #hasMetaPaths: boolean;

  constructor(
    readonly selection: ModuleSelection,
    readonly file: FileEdits,
    readonly block: ImportBlock,
  ) {
    this.#hasMetaPaths = selection.terms.supports(file.module, "import.meta.dirname");
  }

  #pathOf(url: CodeValue): CodeExpression {
    return call(this.block.helper("url", "fileURLToPath"), url);
  }

  #newRequire(): CodeExpression {
    return call(this.block.helper("module", "createRequire"), meta("url"));
  }

  /** `path.dirname` in a file that has `path` anyway. */
  #dirname(): CodeValue {
    const names = this.selection
      .hoistedIn(this.file.module)
      .flatMap(({ request, site: { declaration } }) =>
        withNodePrefix(request.specifier) === "node:path" && !declaration?.scope ? (declaration?.names ?? []) : [],
      );
    const whole = names.find(({ imported }) => imported === NAMESPACE);
    return whole ? code.member(whole.local, "dirname") : this.block.helper("path", "dirname");
  }

  writePaths(): void {
    const { file } = this;
    const { paths } = file.source.loader;
    const isUsed = (name: PathVariable["name"]) => paths.some((each) => each.name === name);
    for (const path of paths) {
      const value = this.#hasMetaPaths ? meta(path.name.slice(2)) : code.name(path.name);
      if (this.#hasMetaPaths && path.isShorthand) file.replace(path, code.property(path.name, value));
      else if (this.#hasMetaPaths || file.module.textOf(path) !== path.name) file.replace(path, value);
    }
    if (this.#hasMetaPaths) return;
    if (isUsed("__filename")) file.prelude.push([code.constant("__filename", this.#pathOf(meta("url")))]);
    if (!isUsed("__dirname")) return;
    const filename = isUsed("__filename") ? "__filename" : this.#pathOf(meta("url"));
    file.prelude.push([code.constant("__dirname", call(this.#dirname(), filename))]);
  }

  writeMainTests(): void {
    const { file } = this;
    const { mainTests } = file.source.loader;
    if (mainTests.length === 0) return;
    const hasMeta = this.selection.terms.supports(file.module, "import.meta.main");
    const test = hasMeta ? meta("main") : call(this.#declareMainTest());
    for (const each of mainTests) file.replace(each, each.isNegated ? ast.unaryExpression("!", test) : test);
  }

  /** The argument may lack its extension or be a link, so it is resolved as Node did. Under `node -e` it is no file. */
  #declareMainTest(): string {
    const { file } = this;
    const name = file.declare(["isMainModule"], file.source.loader.mainTests);
    const process = file.isDeclared("process") ? code.member("globalThis", "process") : "process";
    const argument = ast.memberExpression(code.member(process, "argv"), ast.numericLiteral(1), true);
    const started = call(code.member(this.#newRequire(), "resolve"), argument);
    const isSame = ast.binaryExpression(
      "===",
      started,
      this.#hasMetaPaths ? meta("filename") : this.#pathOf(meta("url")),
    );
    const returning = (value: CodeExpression) => ast.blockStatement([ast.returnStatement(value)]);
    const attempt = ast.tryStatement(
      returning(isSame),
      ast.catchClause(null, null, returning(ast.booleanLiteral(false))),
    );
    if (file.trailer.length > 0) file.trailer.push([]);
    file.trailer.push([ast.functionDeclaration(code.name(name), [], ast.blockStatement([attempt]))]);
    return name;
  }

  /** `require.resolve("./a")` where `import.meta.resolve` finds the same file, and that file is sure to be there. */
  #isResolvable(request: Request | undefined): request is Request {
    const { graph } = this.selection;
    const { module } = this.file;
    if (request?.kind !== "path" || module.text.slice(request.literal.end, request.end).trim() !== ")") return false;
    const dependencies = (module.package?.manifest.dependencies ?? {}) as object;
    const isThere = isRelative(request.specifier) || (packageNameOf(request.specifier) ?? "") in dependencies;
    const required = { ...redirected(request, request.specifier), kind: "require" as const };
    const found = graph.resolutionOf(module, required);
    return isThere && found.kind === "file" && found.path === importedPathOf(graph, { module, request: required });
  }

  /** Returns the requests that it rewrites. */
  writeRequire(): Request[] {
    const { file, selection } = this;
    const { module } = file;
    const others = file.source.loader.otherRequires.map((start) =>
      module.facts.requests.find((each) => each.start === start),
    );
    // TypeScript makes its own `require` for an `import … = require` that stays.
    const hasCalls = [...selection.verdictsIn(module)].some(
      ([{ request }, kept]) => kept && request.kind === "require",
    );
    if (!hasCalls && others.length === 0) return [];
    if (hasCalls || !this.#hasMetaPaths || !others.every((request) => this.#isResolvable(request))) {
      file.prelude.unshift([code.constant("require", this.#newRequire())]);
      return [];
    }
    for (const request of others) {
      const { specifier = request.specifier, target } = destinationOf(selection, { module, request }) ?? {};
      const literal = code.verbatim(module, request.literal, [repoint(module, request, { specifier, target })]);
      file.replace(request, this.#pathOf(call(meta("resolve"), literal)));
    }
    return others;
  }
}
