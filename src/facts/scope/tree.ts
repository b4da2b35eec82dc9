import { tooDeep } from "../../source/limits.js";
import { parse } from "../../source/parse.js";
import type { Parsed } from "../../source/parsed.js";
import { type ComponentMarkup, resolveMarkup } from "./component.js";
import { type DocComments, readDocComments } from "./jsdoc.js";
import { chainOf, type Node } from "./nodes.js";
import { ANY_MEANING, type Reference, type Scope, VALUE, type Variable } from "./scope.js";
import { type Scoped, Walk, type Walked } from "./walk.js";

/** A syntax tree with its names resolved. It lives only while facts are taken from it. */
export class Tree {
  readonly program: Parsed["program"];
  readonly comments: Parsed["comments"];
  readonly language: Parsed["language"];
  readonly component: Parsed["component"];
  readonly markup: ComponentMarkup | undefined;
  readonly walk: Walked;
  readonly docs: DocComments;
  /** The references to each name that the file does not declare. */
  readonly free = new Map<string, Reference[]>();
  #firstThis: Map<Node, Node> | undefined;

  /** Throws `Unreadable`. */
  static of(path: string, text: string): Tree {
    try {
      return new Tree(path, text, parse(path, text));
    } catch (error) {
      throw error instanceof RangeError ? tooDeep() : error;
    }
  }

  private constructor(
    readonly path: string,
    readonly text: string,
    parsed: Parsed,
  ) {
    this.program = parsed.program;
    this.comments = parsed.comments;
    this.language = parsed.language;
    this.component = parsed.component;
    this.walk = new Walk(parsed);
    this.docs = readDocComments(parsed, this.walk.top);
    for (const reference of this.walk.references) this.#resolve(reference);
    for (const reference of this.docs.references) this.#resolve(reference);
    this.markup = parsed.component && resolveMarkup(this, parsed.component);
  }

  #resolve(reference: Reference): void {
    const { name } = reference.node;
    const references = reference.scope.lookUp(name, reference.meaning)?.references ?? this.free.get(name);
    if (references) references.push(reference);
    else this.free.set(name, [reference]);
  }

  get top(): Scope {
    return this.walk.top;
  }

  scopeOf(node: Node): Scope {
    for (let at: Scoped | null | undefined = node; at; at = at.parent) if (at.scope) return at.scope;
    return this.top;
  }

  /** The variable that an identifier declares or refers to; undefined for a global or any other node. */
  variableOf(node: Node, meaning = VALUE): Variable | undefined {
    if (node.type !== "Identifier") return undefined;
    // A function's name belongs outside it, whatever its parameters are called.
    const isName = node.parent?.type === "FunctionDeclaration" && node.parent.id === node;
    return this.scopeOf((isName && node.parent?.parent) || node).lookUp(node.name, meaning);
  }

  /** Whether a name, or the root of `name.a.b`, is not declared in this file. */
  isGlobal(node: Node): boolean {
    const { root } = chainOf(node);
    return root.type === "Identifier" && !this.variableOf(root, ANY_MEANING);
  }

  /** The first `this` that belongs to a function. */
  thisOf(owner: Node): Node | undefined {
    if (this.walk.receivers.length === 0) return undefined;
    this.#firstThis ??= new Map(this.walk.receivers.toReversed().map((receiver) => [receiver.owner, receiver.node]));
    return this.#firstThis.get(owner);
  }

  textOf({ start, end }: { start: number; end: number }): string {
    return this.text.slice(start, end);
  }
}
