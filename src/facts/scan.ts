/** What can be told of a text that is not parsed: markup, config, or code with a syntax error. */
export interface Scan {
  /** Whatever could be a specifier or a path, with its offset. */
  mentions: { text: string; start: number }[];
}

const MENTION =
  /(["'`])([\w@.~#$/][^\s"'`<>]{0,200})\1|(?<=^|[\s=(:])\.{0,2}\/?[\w@.$/-]{1,200}\.(?:[cm]?[jt]s|[jt]sx)\b/gm;

export function scan(text: string): Scan {
  const mentions = new Map<string, number>();
  for (const { 0: whole, 2: quoted, index } of text.matchAll(MENTION)) {
    const mention = quoted ?? whole;
    // A plain word is a specifier only where it is imported.
    const isImported = () => /(?:from|import|require)\s*\(?\s*$/.test(text.slice(Math.max(0, index - 12), index));
    if (!mentions.has(mention) && (/\/|\.\w+$/.test(mention) || isImported())) mentions.set(mention, index);
  }
  return { mentions: [...mentions].map(([mention, start]) => ({ text: mention, start })) };
}
