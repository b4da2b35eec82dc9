import { MAX_DEPTH, tooDeep } from "../source/limits.js";
import type { Parsed } from "../source/parse.js";
import { childKeysOf, type Node, type NodeOf, nameOf } from "./nodes.js";
import { ANY_MEANING, CONTAINER, type Identifier, type Reference, Scope, TYPE, VALUE } from "./scope.js";

/** Flow's nodes, and Flow's additions to common nodes, as far as the walk looks at them. */
type Loose = Record<string, Node | null | undefined>;

/** Babel's names for what oxc calls `typeArguments` and `superTypeArguments`. */
const FLOW_KEYS = ["superTypeParameters", "predicate", "mixins"];

/** The one walk over a syntax tree. It sets each node's `parent`, builds the scopes and lists the references. */
export class Walk {
  readonly top: Scope;
  readonly scopes: Scope[];
  readonly references: Reference[] = [];
  /** Nodes that are not found through a name: `import()`, `import.meta`, `declare module`, `with`. */
  readonly sites: Node[] = [];
  /** Each `this` or `super`, with the function, class member or program that it belongs to. */
  readonly receivers: { node: Node; owner: Node }[] = [];
  firstJsx: Node | undefined;
  hasDecorators = false;

  #scope: Scope;
  #owner: Node;
  #context: Reference["context"] = "code";
  #depth = 0;
  /** The scope of the conditional type that an `infer` declares into. */
  #inferScope: Scope | undefined;
  readonly #merged = new Map<unknown, Scope["variables"]>();
  readonly #isSloppy: boolean;
  readonly #isFlow: boolean;

  constructor({ program, language }: Parsed) {
    this.top = this.#scope = new Scope(program, undefined, true);
    this.scopes = [this.top];
    this.#owner = program;
    this.#isSloppy = program.sourceType !== "module";
    this.#isFlow = language === "flow";
    this.#all(program.body, program);
  }

  #all(nodes: readonly (Node | null)[] | null | undefined, parent: Node): void {
    if (nodes) for (let i = 0; i < nodes.length; i++) this.#visit(nodes[i], parent);
  }

  #children(node: Node, keys: readonly string[] = childKeysOf(node), except?: string): void {
    for (let i = 0; i < keys.length; i++) {
      const key = keys[i] as string;
      const child = (node as unknown as Loose)[key];
      if (!child || key === except) continue;
      if (Array.isArray(child)) this.#all(child, node);
      else if (child.type) this.#visit(child, node);
    }
  }

  #enter(node: Node, holdsVars = false): Scope {
    const outer = this.#scope;
    this.#scope = new Scope(node, outer, holdsVars);
    this.scopes.push(this.#scope);
    return outer;
  }

  #refer(node: Identifier, meaning: number): void {
    this.references.push({ node, scope: this.#scope, meaning, context: this.#context });
  }

  #declare(id: Node | null | undefined, parent: Node, meaning: number, scope = this.#scope): void {
    if (!id) return;
    id.parent = parent;
    scope.declare(id as Identifier, meaning);
  }

  #visit(node: Node | null | undefined, parent: Node): void {
    if (!node) return;
    node.parent = parent;
    if (++this.#depth > MAX_DEPTH) throw tooDeep(node.start);
    switch (node.type) {
      case "Identifier":
        this.#refer(node, VALUE);
        break;
      case "Literal":
        break;
      case "MemberExpression":
        this.#visit(node.object, node);
        if (node.computed) this.#visit(node.property, node);
        break;
      case "CallExpression":
        this.#visit(node.callee, node);
        this.#visit(node.typeArguments, node);
        this.#all(node.arguments, node);
        break;
      case "TSTypeReference":
        this.#entity(node.typeName, node, TYPE);
        this.#visit(node.typeArguments, node);
        break;
      case "TSTypeAnnotation":
      case "TSTypeParameterInstantiation":
        this.#erased(node);
        break;
      case "Property":
        if (node.computed) this.#visit(node.key, node);
        this.#visit(node.value, node);
        break;
      case "VariableDeclaration":
        for (const declarator of node.declarations) {
          declarator.parent = node;
          this.#pattern(declarator.id, declarator, node.kind === "var" ? this.#scope.hoistsTo : this.#scope);
          this.#visit(declarator.init, declarator);
        }
        break;
      case "BlockStatement":
      case "ForStatement":
      case "ForInStatement":
      case "ForOfStatement": {
        const outer = this.#enter(node);
        this.#children(node);
        this.#scope = outer;
        break;
      }
      case "ArrowFunctionExpression":
      case "FunctionDeclaration":
      case "FunctionExpression":
      case "TSDeclareFunction":
      case "TSEmptyBodyFunctionExpression":
        this.#function(node);
        break;
      case "ThisExpression":
      case "Super":
        this.receivers.push({ node, owner: this.#owner });
        break;
      default:
        if (node.type.startsWith("TS")) this.#typeScript(node);
        else this.#uncommon(node);
    }
    this.#depth--;
  }

  #uncommon(node: Node): void {
    const outer = this.#scope;
    const owner = this.#owner;
    switch (node.type) {
      case "ImportDeclaration":
        for (const specifier of node.specifiers) {
          specifier.parent = node;
          // Beside `import * as Record`, the type `Record<K, V>` is still the global one.
          const isNamespace = specifier.type === "ImportNamespaceSpecifier";
          this.#declare(specifier.local, specifier, isNamespace ? VALUE | CONTAINER : ANY_MEANING);
        }
        return;
      case "ExportNamedDeclaration":
        this.#visit(node.declaration, node);
        if (node.source) return;
        for (const specifier of node.specifiers) {
          specifier.parent = node;
          this.#entity(specifier.local, specifier, ANY_MEANING);
        }
        return;
      case "ExportDefaultDeclaration":
        if (node.declaration.type === "Identifier") this.#entity(node.declaration, node, ANY_MEANING);
        else this.#visit(node.declaration, node);
        return;
      case "ClassDeclaration":
      case "ClassExpression":
        this.#all(node.decorators, node);
        this.#enter(node);
        this.#declare(node.id, node, VALUE | TYPE, node.type === "ClassDeclaration" ? outer : this.#scope);
        if (node.declare) this.#erased(node, childKeysOf(node).slice(2));
        else this.#children(node, childKeysOf(node).slice(2));
        if (this.#isFlow) this.#children(node, FLOW_KEYS);
        break;
      case "MethodDefinition":
      case "PropertyDefinition":
      case "AccessorProperty":
        this.#all(node.decorators, node);
        if (node.computed && "declare" in node && node.declare) this.#erased(node, ["key"]);
        else if (node.computed) this.#visit(node.key, node);
        this.#owner = node;
        this.#children(node, ["typeAnnotation", "value"]);
        break;
      case "StaticBlock":
        this.#owner = node;
        this.#enter(node, true);
        this.#children(node);
        break;
      case "CatchClause":
        this.#enter(node);
        this.#pattern(node.param, node, this.#scope);
        this.#visit(node.body, node);
        break;
      case "SwitchStatement":
        this.#visit(node.discriminant, node);
        this.#enter(node);
        this.#all(node.cases, node);
        break;
      case "LabeledStatement":
        this.#visit(node.body, node);
        return;
      case "JSXOpeningElement":
      case "JSXClosingElement":
        this.firstJsx ??= node;
        this.#tag(node.name, node);
        this.#children(node, childKeysOf(node), "name");
        return;
      case "JSXOpeningFragment":
        this.firstJsx ??= node;
        return;
      case "Decorator":
        this.hasDecorators = true;
        this.#children(node);
        return;
      case "ImportExpression":
      case "WithStatement":
        this.sites.push(node);
        this.#children(node);
        return;
      case "MetaProperty":
        this.sites.push(node);
        return;
      case "ExportAllDeclaration":
      case "BreakStatement":
      case "ContinueStatement":
        return;
      default:
        if (this.#isFlow) this.#flow(node);
        else this.#children(node);
    }
    this.#scope = outer;
    this.#owner = owner;
  }

  #typeScript(node: Node): void {
    const outer = this.#scope;
    const context = this.#context;
    switch (node.type) {
      case "TSAsExpression":
      case "TSSatisfiesExpression":
      case "TSTypeAssertion":
        this.#visit(node.expression, node);
        this.#erased(node, ["typeAnnotation"]);
        break;
      case "TSInterfaceDeclaration":
      case "TSTypeAliasDeclaration":
        this.#declare(node.id, node, TYPE);
        this.#enter(node);
        this.#erased(node, childKeysOf(node).slice(1));
        break;
      case "TSTypeParameter":
        this.#declare(node.name, node, TYPE, node.parent?.type === "TSInferType" ? this.#inferScope : outer);
        this.#erased(node, ["constraint", "default"]);
        break;
      case "TSConditionalType": {
        this.#visit(node.checkType, node);
        const inferScope = this.#inferScope;
        this.#enter(node);
        this.#inferScope = this.#scope;
        this.#visit(node.extendsType, node);
        this.#inferScope = inferScope;
        this.#visit(node.trueType, node);
        this.#scope = outer;
        this.#visit(node.falseType, node);
        break;
      }
      case "TSMappedType":
        this.#enter(node);
        this.#declare(node.key, node, TYPE);
        this.#children(node, childKeysOf(node), "key");
        break;
      case "TSMethodSignature":
      case "TSFunctionType":
      case "TSConstructorType":
      case "TSCallSignatureDeclaration":
      case "TSConstructSignatureDeclaration":
        if (node.type === "TSMethodSignature" && node.computed) this.#visit(node.key, node);
        this.#enter(node);
        this.#signature(node);
        break;
      case "TSPropertySignature":
      case "TSAbstractPropertyDefinition":
      case "TSAbstractAccessorProperty":
      case "TSAbstractMethodDefinition":
        this.#context = "type";
        this.#children(node, childKeysOf(node), node.computed ? undefined : "key");
        break;
      case "TSIndexSignature":
        for (const parameter of node.parameters) this.#visit(parameter.typeAnnotation, node);
        this.#visit(node.typeAnnotation, node);
        break;
      case "TSNamedTupleMember":
        this.#visit(node.elementType, node);
        break;
      case "TSTypeQuery":
        this.#entity(node.exprName, node, VALUE);
        this.#visit(node.typeArguments, node);
        break;
      case "TSInterfaceHeritage":
      case "TSClassImplements":
        this.#context = "type";
        this.#entity(node.expression, node, TYPE);
        this.#visit(node.typeArguments, node);
        break;
      case "TSImportType":
        this.sites.push(node);
        this.#visit(node.typeArguments, node);
        break;
      case "TSImportEqualsDeclaration":
        this.#declare(node.id, node, ANY_MEANING);
        if (node.moduleReference.type !== "TSExternalModuleReference")
          this.#entity(node.moduleReference, node, CONTAINER);
        break;
      case "TSExportAssignment":
        this.#entity(node.expression, node, ANY_MEANING);
        break;
      case "TSEnumDeclaration":
        this.#declare(node.id, node, ANY_MEANING);
        this.#enterMerged(node, outer.variables?.get(node.id.name));
        for (const member of node.body.members) {
          member.parent = node;
          this.#declare({ ...member.id, name: nameOf(member.id) } as Node, member, VALUE);
          this.#visit(member.initializer, member);
        }
        break;
      case "TSModuleDeclaration":
        this.#namespace(node);
        break;
      case "TSNamespaceExportDeclaration":
        break;
      default:
        this.#children(node);
    }
    this.#scope = outer;
    this.#context = context;
  }

  #flow(node: Node): void {
    const { id, key, value } = node as unknown as Loose;
    const type: string = node.type;
    const keys = childKeysOf(node).filter((name) => !["id", "key", "name", "label"].includes(name));
    if (/^(?:GenericTypeAnnotation|InterfaceExtends|ClassImplements)$/.test(type)) {
      const context = this.#context;
      this.#context = "type";
      this.#entity(id as Node, node, ANY_MEANING);
      this.#children(node, keys);
      this.#context = context;
    } else if (type === "TypeParameter") {
      this.#declare({ ...node, type: "Identifier" } as Node, node, TYPE);
      this.#children(node, keys);
    } else if (/^(?:TypeAlias|OpaqueType|InterfaceDeclaration|Enum|Declare|FunctionTypeAnnotation)/.test(type)) {
      if (id?.type === "Identifier") {
        this.#declare(id, node, /Type|Interface/.test(type) ? TYPE : ANY_MEANING);
        this.#visit(id.typeAnnotation, id);
      }
      this.#enter(node);
      this.#visit((node as unknown as Loose).typeParameters, node);
      this.#children(node, keys, "typeParameters");
    } else if (type === "ObjectTypeIndexer") this.#all([key ?? null, value ?? null], node);
    else if (/^(?:ObjectType|FunctionTypeParam|TupleType)/.test(type)) this.#children(node, keys);
    else if (type.endsWith("TypeAnnotation")) this.#erased(node);
    else this.#children(node);
  }

  #erased(node: Node, keys?: readonly string[]): void {
    const context = this.#context;
    this.#context = "type";
    this.#children(node, keys);
    this.#context = context;
  }

  /** `a` or `a.b.c` where a type, a namespace or an export is named. */
  #entity(node: Node, parent: Node, meaning: number): void {
    node.parent = parent;
    const { left, object, qualification } = node as unknown as Loose;
    const isQualified = node.type === "TSQualifiedName" || (node.type === "MemberExpression" && !node.computed);
    const first = isQualified ? (left ?? object) : qualification;
    if (node.type === "Identifier") this.#refer(node, meaning);
    else if (first) this.#entity(first, node, meaning === TYPE ? CONTAINER : meaning);
    else this.#visit(node, parent);
  }

  #tag(name: Node, parent: Node): void {
    name.parent = parent;
    if (name.type === "JSXMemberExpression") this.#tag(name.object, name);
    else if (name.type !== "JSXIdentifier") return;
    else if (name.name === "this") this.receivers.push({ node: name, owner: this.#owner });
    else if (parent.type === "JSXMemberExpression" || !/^[a-z]|-/.test(name.name)) this.#refer(name, VALUE);
  }

  #function(
    node:
      | NodeOf<"ArrowFunctionExpression">
      | NodeOf<"FunctionDeclaration" | "TSDeclareFunction" | "FunctionExpression" | "TSEmptyBodyFunctionExpression">,
  ): void {
    const outer = this.#enter(node);
    const owner = this.#owner;
    if (node.type !== "ArrowFunctionExpression") {
      this.#owner = node;
      this.#declare(node.id, node, VALUE, node.type === "FunctionExpression" ? this.#scope : outer);
      // Outside strict mode, `{ function f() {} }` also declares a `var f`.
      const hoists = this.#isSloppy && node.type === "FunctionDeclaration" && outer !== outer.hoistsTo;
      if (hoists) this.#declare(node.id, node, VALUE, outer.hoistsTo);
    }
    this.#signature(node);
    const { body } = node;
    if (body?.type === "BlockStatement") {
      body.parent = node;
      this.#enter(body, true);
      this.#all(body.body, body);
    } else this.#visit(body, node);
    this.#scope = outer;
    this.#owner = owner;
  }

  #signature(node: Node & { params: readonly Node[]; typeParameters?: Node | null; returnType?: Node | null }): void {
    this.#visit(node.typeParameters, node);
    for (const parameter of node.params) this.#pattern(parameter, node, this.#scope);
    this.#visit(node.returnType, node);
  }

  #pattern(node: Node | null, parent: Node, scope: Scope): void {
    if (!node) return;
    node.parent = parent;
    switch (node.type) {
      case "Identifier":
        scope.declare(node, VALUE);
        break;
      case "ObjectPattern":
        for (const property of node.properties) this.#pattern(property, node, scope);
        break;
      case "Property":
        if (node.computed) this.#visit(node.key, node);
        this.#pattern(node.value, node, scope);
        break;
      case "ArrayPattern":
        for (const element of node.elements) this.#pattern(element, node, scope);
        break;
      case "AssignmentPattern":
        this.#pattern(node.left, node, scope);
        this.#visit(node.right, node);
        break;
      case "RestElement":
        this.#pattern(node.argument, node, scope);
        break;
      case "TSParameterProperty":
        this.#pattern(node.parameter, node, scope);
        break;
    }
    const { decorators, typeAnnotation } = node as { decorators?: Node[]; typeAnnotation?: Node | null };
    this.#visit(typeAnnotation, node);
    if (!decorators?.length) return;
    // A parameter's decorator does not see the parameters.
    const inner = this.#scope;
    this.#scope = inner.parent ?? inner;
    this.#all(decorators, node);
    this.#scope = inner;
  }

  /** Enums and namespaces of one name see each other's exported members. */
  #enterMerged(node: Node, identity: unknown): void {
    this.#enter(node);
    this.#scope.variables = this.#merged.get(identity) ?? new Map();
    this.#merged.set(identity, this.#scope.variables);
  }

  #namespace(node: NodeOf<"TSModuleDeclaration">): void {
    let first: Node = node.id;
    while (first.type === "TSQualifiedName") first = first.left;
    const isAmbient = first.type !== "Identifier" || node.global;
    if (isAmbient) this.sites.push(node);
    else this.#declare(first, node, VALUE | CONTAINER);
    if (node.declare) this.#context = "type";
    if (!node.body) return;

    this.#enterMerged(node, isAmbient ? node : this.#scope.variables?.get(nameOf(first)));
    const shared = this.#scope;
    shared.open = isAmbient;
    for (let name: Node = node.id; name.type === "TSQualifiedName"; name = name.left) {
      this.#declare(name.right, node, VALUE | CONTAINER);
    }
    node.body.parent = node;
    this.#enter(node.body, true);
    this.#all(node.body.body, node.body);
    const exported = node.body.body.filter(({ type }) => type === "ExportNamedDeclaration" || this.#context === "type");
    for (const [name, variable] of this.#scope.variables ?? []) {
      const { start } = variable.identifiers[0] as Node;
      if (exported.some((part) => part.start <= start && start < part.end)) shared.variables?.set(name, variable);
    }
  }
}
