// Files are passed to a command by appending them to its line. After `prettier --write # note` they would be part of
// the comment, and after `prettier --write;` the shell would run the first file as a program.
import { matchAt, skipAt } from "../source/lines.js";

/** The line up to the last word of its last command. Undefined if no argument can follow there. */
export function openForArguments(line: string, shell: "sh" | "cmd"): string | undefined {
  const command = line.slice(0, shell === "sh" ? endForSh(line) : endForCmd(line));
  // A redirection without its target would overwrite the first file.
  if (command === "" || /(?<![\\^])[<>]$/.test(command)) return undefined;
  // cmd.exe reads only the first line.
  return shell === "cmd" && command.includes("\n") ? undefined : command;
}

const CLOSERS: Readonly<Record<string, string>> = { "'": "'", '"': '"', "`": "`", "(": ")", "$(": ")", "${": "}" };

/** An escaped character, the start of an expansion, or any one character. */
const SH_TOKEN = /\\[\s\S]|\$[({]|[\s\S]/y;

/** White space, an operator between commands, or a backslash that continues the line. */
const SH_SEPARATOR = /^(?:[\s;&|]|\\\n?)$/;

function endForSh(line: string): number {
  const awaited: string[] = [];
  let end = 0;
  let startsWord = true;
  for (let at = 0; at < line.length; ) {
    const closer = awaited.at(-1);
    // Between single quotes, even a backslash is plain text.
    const token: string = closer === "'" ? line.charAt(at) : (matchAt(SH_TOKEN, line, at)?.[0] as string);
    const isCode = closer === undefined || closer === ")";
    if (isCode && startsWord && token === "#") {
      at = skipAt(/[^\n]*/y, line, at);
      continue;
    }
    const opens = closer === '"' ? /^[$`]/.test(token) : closer !== "'";
    if (token === closer) awaited.pop();
    else if (opens && CLOSERS[token]) awaited.push(CLOSERS[token]);
    at += token.length;
    startsWord = isCode && SH_SEPARATOR.test(token);
    if (!startsWord) end = at;
  }
  return end;
}

/** In cmd.exe a comment is a command, `rem` or `::`. The group matches a part of a word. */
const CMD_TOKEN = /(?:^|[&\n])\s*(?:rem(?!\S)|::).*|[\s&|]|("[^"]*"?|\^?[\s\S])/gi;

function endForCmd(line: string): number {
  const last = [...line.matchAll(CMD_TOKEN)].filter(([, word]) => word !== undefined).at(-1);
  return last ? last.index + last[0].length : 0;
}
