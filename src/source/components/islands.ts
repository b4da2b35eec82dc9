// Astro loads a component with `client:load` or the like a second time, in the browser, from the module that its import
// names. `server:defer` does so in a request of its own. MDX files may have both.

const TOKEN =
  /<([\p{ID_Start}$_][\p{ID_Continue}$]*)|[{}>]|(?<=[\s"'}])(?:client|server):[a-z]|="[^"\n]*"|='[^'\n]*'/gu;

/** The first names of the tags that have such a directive. */
export function islandsIn(text: string): string[] {
  if (!/(?:client|server):[a-z]/.test(text)) return [];
  const islands = new Set<string>();
  // The tag that is open at each depth of braces: an attribute's value may hold tags of its own.
  const open: (string | undefined)[] = [undefined];
  for (const { 0: token, 1: name } of text.matchAll(TOKEN)) {
    const tag = open.at(-1);
    if (name || token === ">") open[open.length - 1] = name;
    else if (token === "{") open.push(undefined);
    else if (token === "}" && open.length > 1) open.pop();
    else if (tag && /^[cs]/.test(token)) islands.add(tag);
  }
  return [...islands];
}
