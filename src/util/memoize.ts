const NOTHING = Symbol();

/** Computes each answer once, `undefined` included. */
export function memoize<Key, Value>(compute: (key: Key) => Value): (key: Key) => Value {
  const answers = new Map<Key, Value>();
  // A question tends to be asked several times in a row, and a large map is slow to search.
  let lastKey: Key | typeof NOTHING = NOTHING;
  let lastAnswer: Value;
  return (key) => {
    if (key === lastKey) return lastAnswer;
    let answer = answers.get(key) as Value;
    if (answer === undefined && !answers.has(key)) {
      answer = compute(key);
      answers.set(key, answer);
    }
    lastKey = key;
    lastAnswer = answer;
    return answer;
  };
}

export function once<Value>(compute: () => Value): () => Value {
  const answerFor = memoize<void, Value>(compute);
  return () => answerFor();
}
