// Programs that declare and use a few names in as many kinds of scope as possible. They parse, but need not compile.
// biome-ignore-all lint/suspicious/noTemplateCurlyInString: the strings are source code
import fc from "fast-check";

// A capital in a template is a hole: V a value's name, N a type's, E an expression, S statements, P a pattern, T a type.
const JAVASCRIPT = {
  E: [
    "V",
    "V.a",
    "(E)[E]",
    "(E)(E, ...E)",
    "({ a: E, [E]: E, V })",
    "({ a(P) { S }, get b() { S } })",
    "(V = E)",
    "([V, { a: V = E, V }] = E)",
    "V++",
    "`${E}`",
    "((V, [V]) => E)",
    "(async (P) => { S })",
    "(function V(P) { S })",
    "(class V extends (E) { a = E; static { S } [E](P) { S } #b = E })",
  ],
  P: ["V", "[P, ...V]", "{ V }", "{ a: P, ...V }", "{ V = E }", "{ [E]: P }", "[P = E]"],
  S: [
    "(E);",
    "S S",
    "S S S",
    "{ S }",
    "let P = E;",
    "const P = E;",
    "var P = E;",
    "function V(P) { S }",
    "function* V(V = E, ...V) { S }",
    "class V { constructor(P) { S } static a = E }",
    "for (let P = E; E; E) { S }",
    "for (const P of E) { S }",
    "for (var V in E) { S }",
    "for (V of E) (E);",
    "try { S } catch (P) { S } finally { S }",
    "switch (E) { case E: S default: S }",
    "if (E) { S } else { S }",
    "a: while (E) { S break a; }",
  ],
};

const JSX = { E: ["(<V.a b={E} {...E} />)", "(<X>{E}</X>)", "(<b c={E} />)", "(<>{E}</>)"] };

const TYPESCRIPT = {
  E: ["(E as T)", "(E satisfies T)", "(E)!", "V<T>(E)", "(<N extends T,>(V: T): T => E)"],
  T: [
    "N",
    "N<T>",
    "typeof V",
    "typeof V.a",
    "(T | T)",
    "[a: T, b?: T]",
    "{ a: T; b<N>(V: T): T; [a: string]: T; new (V: T): T }",
    "(<N = T>(V: T, ...V: T) => T)",
    "{ [N in string]: T }",
    "(string extends [infer N] ? T : T)",
    "(keyof T)",
    "`${T}`",
    'import("m").A<T>',
  ],
  S: [
    "let V: T = E;",
    "type N<N> = T;",
    "interface N<N extends T> extends N<T> { a: T }",
    "function V<N>(V: T, P: T): T { S }",
    "function V(V: T): T;",
    "class V<N> extends V<T> implements N { a: T = E; constructor(private V: T) { S } }",
    "abstract class V { abstract a(V: T): T }",
    "enum V { V = E, V = E }",
    "namespace V { let V = 0; S }",
  ],
};

const DIALECTS = { js: [JAVASCRIPT, JSX], ts: [JAVASCRIPT, TYPESCRIPT] };
const NAMES = { V: ["a", "b", "c", "X"], N: ["a", "b", "X", "Y"] };
const HEADS = [
  "export {};",
  'import a, { b, c as X } from "m";',
  'import { c } from "m"; export { a as b }; export default b;',
];

export function programs(extension) {
  const holes = fc.letrec((tie) => {
    const fill = (template) =>
      fc
        .tuple(...template.split(/\b([VNESPT])\b/).map((part, index) => (index % 2 ? tie(part) : fc.constant(part))))
        .map((parts) => parts.join(""));
    const hole = (kind) => {
      const templates = DIALECTS[extension].flatMap((dialect) => dialect[kind] ?? []);
      return fc.oneof({ maxDepth: 4, depthSize: "large", depthIdentifier: "code" }, ...templates.map(fill));
    };
    const kinds = extension === "ts" ? ["E", "P", "S", "T"] : ["E", "P", "S"];
    return {
      V: fc.constantFrom(...NAMES.V),
      N: fc.constantFrom(...NAMES.N),
      ...Object.fromEntries(kinds.map((kind) => [kind, hole(kind)])),
    };
  });
  return fc.tuple(fc.constantFrom(...HEADS), holes.S, holes.S, holes.S).map((parts) => parts.join("\n"));
}
