/** Computes each answer once, `undefined` included. */
export function memoize<Key, Value>(compute: (key: Key) => Value): (key: Key) => Value {
  const answers = new Map<Key, Value>();
  return (key) => {
    const known = answers.get(key);
    if (known !== undefined || answers.has(key)) return known as Value;
    const answer = compute(key);
    answers.set(key, answer);
    return answer;
  };
}

export function once<Value>(compute: () => Value): () => Value {
  const answerFor = memoize<void, Value>(compute);
  return () => answerFor();
}
