import type { Node, NodeOf } from "./nodes.js";

/** TypeScript keeps values, types and namespaces apart: one name can be each of them. */
export const VALUE = 1;
export const TYPE = 2;
export const CONTAINER = 4;
/** Finds a name whether it is a value, a type or a namespace. */
export const ANY_MEANING = VALUE | TYPE | CONTAINER;

export type Identifier = NodeOf<"Identifier" | "JSXIdentifier">;

/** A declared name, with its declarations and its references. */
export interface Variable {
  name: string;
  scope: Scope;
  meaning: number;
  /** The identifier of each declaration; `parent` leads to the declaration itself. */
  identifiers: Node[];
  references: Reference[];
}

/** One identifier that refers to a variable. */
export interface Reference {
  node: Identifier;
  scope: Scope;
  meaning: number;
  /** `type` is erased by the compiler; `doc` and `link` are in a comment. */
  context: "code" | "type" | "doc" | "link";
}

export class Scope {
  variables: Map<string, Variable> | undefined;
  /** Where `var` goes. */
  readonly hoistsTo: Scope;
  /** It also holds names that are declared in another file. */
  open = false;

  constructor(
    readonly node: Node,
    readonly parent: Scope | undefined,
    holdsVars: boolean,
  ) {
    this.hoistsTo = holdsVars || !parent ? this : parent.hoistsTo;
  }

  declare(identifier: Identifier, meaning: number): void {
    const { name } = identifier;
    this.variables ??= new Map();
    const known = this.variables.get(name);
    if (!known) this.variables.set(name, { name, scope: this, meaning, identifiers: [identifier], references: [] });
    else {
      known.meaning |= meaning;
      known.identifiers.push(identifier);
    }
  }

  lookUp(name: string, meaning: number): Variable | undefined {
    for (let scope: Scope | undefined = this; scope; scope = scope.parent) {
      const variable = scope.variables?.get(name);
      if (variable && variable.meaning & meaning) return variable;
    }
    return undefined;
  }
}
