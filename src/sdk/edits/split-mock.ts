// One mock becomes a mock for each module that its names have gone to.
//
//   vi.mock("kit", () => ({ Button, Dialog }));      vi.mock("kit/button", () => ({ Button }));
//                                                    vi.mock("kit/modal", () => ({ Modal: Dialog }));
import type { MockCall, MockFactory } from "../../facts/mocks/movable-calls.js";
import type { Request, Span } from "../../facts/types.js";
import { indentAt } from "../../source/lines.js";
import { contains } from "../../source/position.js";
import { type Module, type Parts, replace, repoint, type TextEdit } from "../contract/change.js";
import { ast, code } from "./code.js";

/** One of the mocks that a split leaves: its module, and its names. */
export interface MockCopy {
  specifier: string;
  target: string | undefined;
  /** The keys of the factory that this copy keeps, each with its new name. */
  names: ReadonlyMap<string, string>;
}

/** A stretch of the test's text, with those of the edits that lie in it. */
const copyOf = (test: Module, span: Span, edits: readonly TextEdit[]) =>
  code.verbatim(
    test,
    span,
    edits.filter((edit) => contains(span, edit.span)),
  );

const UP_TO_COMMA = /^((?:\s|\/\/.*\r?\n|\/\*(?:(?!\*\/)[\s\S])*\*\/)*),/;

/** The text between a member and what follows it: what is left of the member's own line, and the rest. */
function gapAfter(test: Module, member: Span, end: number): { beside: string; below: string; hasComma: boolean } {
  const written = test.text.slice(member.end, end);
  const gap = written.replace(UP_TO_COMMA, "$1");
  const beside = /^(?:[ \t]|\/\*(?:(?!\*\/).)*\*\/)*(?:\/\/.*)?(?=\r?\n)/.exec(gap)?.[0] ?? "";
  return { beside, below: gap.slice(beside.length), hasComma: gap !== written };
}

/** The factory's object with the members of one module, under that module's names for them. */
function objectFor(
  test: Module,
  { object, members }: MockFactory,
  names: ReadonlyMap<string, string>,
  repointed: readonly TextEdit[],
  needsModuleMark: boolean,
): Parts {
  const gaps = members.map((member, index) => gapAfter(test, member, members[index + 1]?.start ?? object.end));
  const kept = members.flatMap((member, index) => {
    const { name, key, isShorthand } = member;
    if (name !== undefined && name !== "__esModule" && !names.has(name)) return [];
    const renamed = names.get(name ?? "") ?? name ?? "";
    const spelled = isShorthand ? code.property(renamed, name as string) : code.key(renamed);
    const edits = key && renamed !== name ? [...repointed, replace(test, key, spelled)] : repointed;
    // The comments above and beside a member stay with it.
    const above = gaps[index - 1]?.below ?? test.text.slice(object.start + 1, member.start);
    return { name, above, node: copyOf(test, member, edits) as Parts[number], beside: gaps[index]?.beside ?? "" };
  });
  // Without the mark, jest's interop makes the whole object the default export.
  const needsMark =
    needsModuleMark && [...names.values()].includes("default") && !kept.some(({ name }) => name === "__esModule");
  if (needsMark) {
    const node = code.property("__esModule", ast.booleanLiteral(true));
    kept.unshift({ name: "__esModule", above: /^\s*/.exec(kept[0]?.above ?? "")?.[0] ?? "", node, beside: "" });
  }
  const close = gaps.at(-1);
  if (!close || kept.length === 0) return [code.object([])];
  const items = kept.flatMap(({ above, node, beside }, index) => {
    const isLast = index === kept.length - 1;
    // After a `//`, what follows needs a line of its own.
    const next = kept[index + 1]?.above ?? close.below;
    const lineBreak = beside.includes("//") && !/^\r?\n/.test(next) ? "\n" : "";
    return [above, node, !isLast || close.hasComma ? "," : "", beside, lineBreak];
  });
  return ["{", ...items, close.below];
}

/** `mentions` are the requests within the call that name the mocked module, its own included. */
export function splitMock(
  test: Module,
  call: MockCall,
  mentions: readonly Request[],
  copies: readonly MockCopy[],
): TextEdit {
  const { factory, needsModuleMark } = call;
  const parts = copies.flatMap((copy, index) => {
    const repointed = mentions.map((mention) => repoint(test, mention, copy));
    const edits = repointed.filter(({ span }) => !factory || !contains(factory.object, span));
    if (factory)
      edits.push(replace(test, factory.object, ...objectFor(test, factory, copy.names, repointed, needsModuleMark)));
    return [index === 0 ? "" : `\n${indentAt(test.text, call.start)}`, copyOf(test, call, edits)];
  });
  return replace(test, call, ...parts);
}
