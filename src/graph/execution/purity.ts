// Decides the conditions that a file has left open: what a call into another module changes, and who owns its result.
import { ANY_KEY } from "../../facts/side-effects/accesses.js";
import { behavioursIn } from "../../facts/side-effects/exported-nodes.js";
import {
  ELEMENT_METHODS,
  isKnownPackage,
  isKnownPure,
  PRIMITIVE_METHODS,
  READING_METHODS,
} from "../../facts/side-effects/known-pure.js";
import type { Behaviour, Call, Condition, OwnIf, StateAccess } from "../../facts/side-effects/types.js";
import { type Graph, listsPackage, perKey } from "../graph.js";
import type { Module } from "../module.js";
import { writeOfKey } from "../mutation/writes.js";
import { type CalledValue, MAX_CALL_DEPTH, valuesBehind } from "./callees.js";

/** What is known of the call that runs a function. */
interface Caller {
  ownsArguments: readonly boolean[];
  constructs: boolean;
  isBase: boolean;
  /** A throw counts as an effect. */
  checks: boolean;
  depth: number;
}

type Question = "pure" | "new" | "void";

const LOADING: Caller = { ownsArguments: [], constructs: false, isBase: false, checks: false, depth: 0 };

export function holds(graph: Graph, module: Module, condition: Condition, caller = LOADING): boolean {
  if (condition.kind === "used") return !caller.checks;
  if (condition.kind === "unextended") return !caller.isBase;
  if (condition.kind === "own")
    return condition.parameter === "this" ? caller.constructs : caller.ownsArguments[condition.parameter] === true;
  const { kind, call } = condition;
  const owns = (ownIf: OwnIf) => ownIf?.every((each) => holds(graph, module, each, caller)) === true;
  return answer(graph, module, kind, call, () => ({
    ownsArguments: call.args.map(owns),
    constructs: call.constructs === true,
    isBase: call.isBase === true,
    checks: caller.checks || call.checks === true,
    depth: caller.depth + 1,
  }));
}

function answer(
  graph: Graph,
  module: Module,
  question: Question,
  call: Omit<Call, "args">,
  callerOf: () => Caller,
): boolean {
  const values = valuesBehind(graph, module, call, (specifier, path) => {
    if (question === "void") return false;
    const isAssumed = question === "pure" && listsPackage(graph.options.assumePure, specifier);
    return isAssumed || (!call.isDiscarded && isKnownPure(specifier, path));
  });
  return values?.every((value) => answerFor(graph, withResult(value, question), question, callerOf())) === true;
}

/** A definition does not say what its function returns. Few are asked that, so the file is read again for it. */
function withResult(value: CalledValue, question: Question): CalledValue {
  if (value.isOpaque || value.behaviour.plain || (question === "pure" && value.rest[0] !== "()")) return value;
  return { ...value, behaviour: value.module.read(behavioursIn).get(value.key) ?? {}, isOpaque: true };
}

/** A chain of methods that only read, and that does not go on into an element. */
function onlyReads(path: readonly string[]): boolean {
  const reads = (key: string) => key === "()" || READING_METHODS.has(key) || PRIMITIVE_METHODS.has(key);
  return path.length > 0 && path.every(reads) && !path.slice(0, -1).some((key) => ELEMENT_METHODS.has(key));
}

const answersAbout = perKey((_graph, _behaviour: Behaviour) => new Map<string, boolean>());

function answerFor(graph: Graph, value: CalledValue, question: Question, caller: Caller): boolean {
  const { module, behaviour, rest } = value;
  if (caller.depth > MAX_CALL_DEPTH) return false;
  if (behaviour.plain) return question === "pure" && onlyReads(rest);
  if (rest.length > 0) {
    // A function that was returned earlier may have changed what it closes over since.
    const { result } = behaviour;
    if (rest[0] !== "()" || !result || value.isStored) return false;
    if (!result.from) return answerFor(graph, { ...value, behaviour: result, rest: rest.slice(1) }, question, caller);
    const call = { request: result.from.request, path: [...result.from.path, ...rest.slice(1)] };
    return answer(graph, module, question, call, () => ({ ...caller, depth: caller.depth + 1 }));
  }
  if (question === "void") return behaviour.isVoid === true;

  const conditions = question === "pure" ? behaviour.pureIf : behaviour.newIf;
  if (!conditions) return false;
  const answers = answersAbout(graph, behaviour);
  const key = `${question} ${caller.constructs} ${caller.isBase} ${caller.checks} ${caller.ownsArguments}`;
  if (!answers.has(key)) {
    // Functions that call each other across modules are not followed round.
    answers.set(key, false);
    // A function that changes an argument is called for that, whatever it may throw.
    const inner = conditions.some(({ kind }) => kind === "own") ? { ...caller, checks: false } : caller;
    const reads = question === "pure" && value.isOpaque ? (behaviour.observed ?? []) : [];
    answers.set(
      key,
      conditions.every((each) => holds(graph, module, each, inner)) &&
        reads.every((read) => isSettled(graph, module, read)),
    );
  }
  return answers.get(key) === true;
}

/** Whether a package's function reads the same, whenever it is called. `shared-state.ts` decides that for the project's. */
function isSettled(graph: Graph, module: Module, { root, path, calls }: StateAccess): boolean {
  const [name = ""] = path;
  // Built-ins such as `Symbol`, but not `window` or `process.env`.
  if (root === "global") return /^[A-Z]/.test(name) || calls || path.join(".") === "process.env.NODE_ENV";
  if (root !== "own") {
    const values = calls
      ? []
      : valuesBehind(graph, module, { request: root, path }, (specifier) => isKnownPackage(specifier));
    return values?.every(({ behaviour, rest }) => behaviour.isConstant && rest.length === 0) === true;
  }
  if (module.facts.writes.some((write) => write.root === "own" && write.isLater && write.path[0] === name))
    return false;
  const key = path.length > 1 ? (path.at(-1) as string) : undefined;
  if (key !== ANY_KEY) return key === undefined || !writeOfKey(graph, key);
  // All members are read, so it must be out of the project's reach.
  return !module.facts.commonjs && !module.facts.exports.some(({ local }) => local === name);
}
