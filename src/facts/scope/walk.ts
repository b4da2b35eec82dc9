import { MAX_DEPTH, tooDeep } from "../../source/limits.js";
import type { Parsed } from "../../source/parsed.js";
import { childKeysOf, type Node } from "./nodes.js";
import { CONTAINER, type Identifier, type Reference, Scope, TYPE, VALUE } from "./scope.js";
import { declarePattern, visitFunction } from "./walk-functions.js";
import { visitJavaScript } from "./walk-javascript.js";
import { visitTypeScript } from "./walk-typescript.js";

/** Flow's nodes, and Flow's additions to common nodes, as far as the walk looks at them. */
export type Loose = Record<string, Node | null | undefined>;

/** A node that may open a scope. */
export type Scoped = Node & { scope?: Scope };

/** The one walk over a syntax tree. It sets each node's `parent`, builds the scopes and lists the references. */
export class Walk {
  readonly top: Scope;
  readonly scopes: Scope[];
  readonly references: Reference[] = [];
  /** Nodes that are not found through a name: `import()`, `import.meta`, `declare module`, `with`. */
  readonly sites: Node[] = [];
  /** The calls, and the members that may be assigned or deleted. */
  readonly writeSites: Node[] = [];
  /** Each `this` or `super`, with the function, class member or program that it belongs to. */
  readonly receivers: { node: Node; owner: Node }[] = [];
  firstJsx: Node | undefined;
  hasDecorators = false;

  // Where the walk stands. Only the `walk-*` files, which visit each dialect's nodes, use the rest of this class.
  scope: Scope;
  owner: Node;
  context: Reference["context"] = "code";
  depth = 0;
  /** The scope of the conditional type that an `infer` declares into. */
  inferScope: Scope | undefined;
  /** The shared members of enums and namespaces, by their variable. */
  readonly mergedEnums = new Map<unknown, Scope["variables"]>();
  readonly mergedNamespaces = new Map<unknown, Scope["variables"]>();
  readonly isSloppy: boolean;
  readonly isFlow: boolean;

  constructor({ program, language }: Parsed) {
    this.top = this.scope = new Scope(program, undefined, true);
    this.scopes = [this.top];
    this.owner = program;
    this.isSloppy = program.sourceType !== "module" && language !== "ts";
    this.isFlow = language === "flow";
    this.all(program.body, program);
  }

  all(nodes: readonly (Node | null)[] | null | undefined, parent: Node): void {
    if (nodes) for (let i = 0; i < nodes.length; i++) this.visit(nodes[i], parent);
  }

  children(node: Node, keys: readonly string[] = childKeysOf(node), except?: string): void {
    for (let i = 0; i < keys.length; i++) {
      const key = keys[i] as string;
      const child = (node as unknown as Loose)[key];
      if (!child || key === except) continue;
      if (Array.isArray(child)) this.all(child, node);
      else if (child.type) this.visit(child, node);
    }
  }

  enter(node: Node, holdsVars = false): Scope {
    const outer = this.scope;
    this.scope = new Scope(node, outer, holdsVars);
    this.scopes.push(this.scope);
    (node as Scoped).scope = this.scope;
    return outer;
  }

  refer(node: Identifier, meaning: number): void {
    this.references.push({ node, scope: this.scope, meaning, context: this.context });
  }

  declare(id: Node | null | undefined, parent: Node, meaning: number, scope = this.scope): void {
    if (!id) return;
    id.parent = parent;
    scope.declare(id as Identifier, meaning);
  }

  /** The caller counts `depth` down again. */
  descend(node: Node, parent: Node): void {
    node.parent = parent;
    if (++this.depth > MAX_DEPTH) throw tooDeep(node.start);
  }

  visit(node: Node | null | undefined, parent: Node): void {
    if (!node) return;
    this.descend(node, parent);
    switch (node.type) {
      case "Identifier":
        this.refer(node, VALUE);
        break;
      case "Literal":
        break;
      case "MemberExpression":
        if (parent.type !== "MemberExpression" && parent.type !== "CallExpression") this.writeSites.push(node);
        this.visit(node.object, node);
        if (node.computed) this.visit(node.property, node);
        break;
      case "CallExpression":
        this.writeSites.push(node);
        this.visit(node.callee, node);
        this.visit(node.typeArguments, node);
        this.all(node.arguments, node);
        break;
      // `children` would do for these, but takes twice as long.
      case "BinaryExpression":
      case "AssignmentExpression":
      case "LogicalExpression":
        this.visit(node.left, node);
        this.visit(node.right, node);
        break;
      case "ExpressionStatement":
        this.visit(node.expression, node);
        break;
      case "ReturnStatement":
        this.visit(node.argument, node);
        break;
      case "IfStatement":
      case "ConditionalExpression":
        this.visit(node.test, node);
        this.visit(node.consequent, node);
        this.visit(node.alternate, node);
        break;
      case "TSTypeReference":
        this.entity(node.typeName, node, TYPE);
        this.visit(node.typeArguments, node);
        break;
      case "TSTypeAnnotation":
      case "TSTypeParameterInstantiation":
        this.erased(node);
        break;
      case "Property":
        if (node.computed) this.visit(node.key, node);
        this.visit(node.value, node);
        break;
      case "VariableDeclaration":
        for (const declarator of node.declarations) {
          declarator.parent = node;
          declarePattern(this, declarator.id, declarator, node.kind === "var" ? this.scope.hoistsTo : this.scope);
          this.visit(declarator.init, declarator);
        }
        break;
      case "BlockStatement": {
        const outer = this.enter(node);
        this.all(node.body, node);
        this.scope = outer;
        break;
      }
      case "ForStatement":
      case "ForInStatement":
      case "ForOfStatement": {
        const outer = this.enter(node);
        this.children(node);
        this.scope = outer;
        break;
      }
      case "ArrowFunctionExpression":
      case "FunctionDeclaration":
      case "FunctionExpression":
      case "TSDeclareFunction":
      case "TSEmptyBodyFunctionExpression":
        visitFunction(this, node);
        break;
      case "ThisExpression":
      case "Super":
        this.receivers.push({ node, owner: this.owner });
        break;
      default:
        if (node.type.startsWith("TS")) visitTypeScript(this, node);
        else visitJavaScript(this, node);
    }
    this.depth--;
  }

  erased(node: Node, keys?: readonly string[]): void {
    const context = this.context;
    this.context = "type";
    this.children(node, keys);
    this.context = context;
  }

  /** `a` or `a.b.c` where a type, a namespace or an export is named. */
  entity(node: Node, parent: Node, meaning: number): void {
    this.descend(node, parent);
    const { left, object, qualification } = node as unknown as Loose;
    const isQualified = node.type === "TSQualifiedName" || (node.type === "MemberExpression" && !node.computed);
    const first = isQualified ? (left ?? object) : qualification;
    if (node.type === "Identifier") this.refer(node, meaning);
    else if (first) this.entity(first, node, meaning === TYPE ? CONTAINER : meaning);
    else this.visit(node, parent);
    this.depth--;
  }
}

/** What a finished walk has found. */
export type Walked = Pick<
  Walk,
  "top" | "scopes" | "references" | "sites" | "writeSites" | "receivers" | "firstJsx" | "hasDecorators" | "isSloppy"
>;
