// What calling a value of this file does, as plain data for the modules that call it.
import { isFunction, type Node } from "../scope/nodes.js";
import { type EffectFinder, givenArguments } from "./effects.js";
import type { Behaviour, Condition } from "./types.js";
import { isClass, PRIMITIVE, returnsOf } from "./values.js";

/** `connect(a)(b)` is two calls deep. */
const MAX_RESULTS = 2;

function distinct(conditions: readonly Condition[]): Condition[] {
  return conditions.length < 2
    ? [...conditions]
    : [...new Map(conditions.map((each) => [JSON.stringify(each), each])).values()];
}

/** What a call changes, without what it returns. */
export function callBehaviourOf(value: Node, finder: EffectFinder): Behaviour {
  const { ownership, log } = finder;
  if (!isFunction(value) && !isClass(value)) {
    if (PRIMITIVE.test(value.type)) return { plain: true, isConstant: true };
    return ownership.isPlain(value) ? { plain: true } : { from: ownership.calleeOf(value) };
  }
  const behaviour: Behaviour = { isConstant: true };
  const conditions = finder.ofCalling(value).map(({ unless }) => unless);
  const observed = log.takeObserved();
  if (conditions.every((each) => each !== undefined))
    Object.assign(behaviour, { pureIf: distinct(conditions), observed });
  return behaviour;
}

export function behaviourOf(value: Node, finder: EffectFinder, depth = 0): Behaviour {
  const { ownership } = finder;
  const behaviour = callBehaviourOf(value, finder);
  if (!isFunction(value) || value.async || value.generator) return behaviour;

  const [returned, other] = returnsOf(value);
  if (!returned) return { ...behaviour, isVoid: true };
  behaviour.newIf = ownership.ownIfReturned(value, givenArguments(value.params.length)) ?? undefined;
  if (other || !behaviour.pureIf || depth === MAX_RESULTS) return behaviour;
  const result = ownership.definitionOf(returned);
  const from = isFunction(result) ? undefined : ownership.calleeOf(result);
  if (isFunction(result)) behaviour.result = behaviourOf(result, finder, depth + 1);
  else if (from) behaviour.result = { from };
  return behaviour;
}
