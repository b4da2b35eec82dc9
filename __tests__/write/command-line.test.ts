import { execFileSync } from "node:child_process";
import { openForArguments } from "../../dist/src/write/command-line.js";

// The shell is the judge: each line must print its own arguments, and then the file.
test.each([
  ["a # note", "[a]"],
  ["a # it's a note \\", "[a]"],
  ["a;", "[a]"],
  ["a;# note", "[a]"],
  ["a &&", "[a]"],
  ["a &", "[a]"],
  ["a\n\n# one\n  # two\n", "[a]"],
  ["a \\\n", "[a]"],
  ["a # first\nprintf '[%s]' b # second", "[a][b]"],
  ["a#b $# \\# '# ;'", "[a#b][1][#][# ;]"],
  ["a\\ #b \\;", "[a #b][;]"],
  ["'\\' # note", "[\\]"],
  ['"it\'s $(echo "a # b")" # note', "[it's a # b]"],
  ["$(echo a # )\n) `echo b`#c;", "[a][b#c]"],
  // biome-ignore lint/suspicious/noTemplateCurlyInString: the shell expands it
  ["${unset:-a #b} 2>&1 # note", "[a][#b]"],
])("sh gets the files after %j", (rest, printed) => {
  const line = openForArguments(`printf '[%s]' ${rest}`, "sh");
  expect(execFileSync("sh", ["-c", `${line} "$@"`, "sh", "file"], { encoding: "utf8" })).toBe(`${printed}[file]`);
});

test.each([
  ["fmt & rem note", "fmt"],
  ["fmt &:: note\r\nREM more\r\n", "fmt"],
  ["fmt &&", "fmt"],
  ["lint && remark", "lint && remark"],
  ['fmt "a & rem b" ^&', 'fmt "a & rem b" ^&'],
])("for cmd.exe, %j ends after %j", (line, command) => {
  expect(openForArguments(line, "cmd")).toBe(command);
});

test.each([
  ["sh", "# fmt"],
  ["sh", ";"],
  ["sh", "fmt > # log"],
  ["cmd", "rem fmt"],
  ["cmd", "lint\nfmt"],
] as const)("for %s, no file can follow %j", (shell, line) => {
  expect(openForArguments(line, shell)).toBeUndefined();
});
