// The evaluator's values. Primitives and arrays stand for themselves. Anything else, such as an export, is a label.
import type { FunctionNode, Node, Requests, Variable } from "../../../../src/sdk/syntax.js";
import type { InjectedCopy, InjectionSource } from "../types.js";

/** The variables of one call, in one file or in one text that `eval` is given. */
export interface Frame {
  requests: Requests;
  values: Map<Variable, Term>;
  parent?: Frame;
  /** The value of `this`, where the call that made the frame is known to give the global object. */
  receiver?: Term;
  /** The `eval` call whose scope this text sees. */
  caller?: { frame: Frame; node: Node };
}

export type Label =
  | { is: "unknown" }
  | { is: "global" }
  /** What `typeof` gives for an export that is some primitive. */
  | { is: "primitive-type" }
  | { is: "exports"; source: InjectionSource }
  | ({ is: "export" } & InjectedCopy)
  /** A module that only serves for its functions, as one file requests it. */
  | { is: "module"; path: string; request: number }
  | { is: "record"; entries: Map<string, Term> }
  | { is: "function"; node: FunctionNode; frame: Frame }
  /** A global or one of its members, such as `Object.keys`. */
  | { is: "builtin"; name: string }
  | { is: "pattern"; expression: RegExp }
  | { is: "promise"; value: Term };

export type Primitive = string | number | boolean | null | undefined;
export type Term = Primitive | Term[] | Label;

export const UNKNOWN: Label = { is: "unknown" };
export const GLOBAL: Label = { is: "global" };

export const isPrimitive = (term: Term): term is Primitive => typeof term !== "object" || term === null;

export const is = <Kind extends Label["is"]>(term: Term, kind: Kind): term is Label & { is: Kind } =>
  !isPrimitive(term) && !Array.isArray(term) && term.is === kind;

export const recordOf = (entries: Iterable<[string, Term]> | undefined): Term =>
  entries ? { is: "record", entries: new Map(entries) } : UNKNOWN;

/** Undefined if it depends on what cannot be seen. */
export function truthOf(term: Term): boolean | undefined {
  if (isPrimitive(term)) return Boolean(term);
  return is(term, "unknown") || is(term, "export") || is(term, "builtin") ? undefined : true;
}

export function operate(operator: string, left: Term, right: Term): Term {
  if (/^[=!]=/.test(operator) && is(left, "primitive-type") && right === "function") return operator.startsWith("!");
  if (!isPrimitive(left) || !isPrimitive(right)) return UNKNOWN;
  // The casts only quiet the type checker: the operators mean the same for every primitive.
  const [a, b] = [left as number, right as number];
  const isLooselyEqual = typeof a === typeof b ? a === b : (a ?? null) === (b ?? null) || String(a) === String(b);
  const results: Record<string, Term> = {
    "+": a + b,
    "-": a - b,
    "<": a < b,
    "<=": a <= b,
    ">": a > b,
    ">=": a >= b,
    "===": a === b,
    "!==": a !== b,
    "==": isLooselyEqual,
    "!=": !isLooselyEqual,
  };
  return results[operator] ?? UNKNOWN;
}

/** The code is too deep, or loops too long, to be an injection. */
export class TooComplex extends Error {}

/** The evaluations of one file have used up its steps. */
export class OutOfSteps extends Error {}
