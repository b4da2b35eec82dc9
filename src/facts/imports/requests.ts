import { withoutComments } from "../../source/comments.js";
import { isMarkedType, type Node, type NodeOf, nameOf, spanOf, stringOf } from "../scope/nodes.js";
import { uncheckedLinesOf } from "../scope/pragmas.js";
import type { Variable } from "../scope/scope.js";
import type { Tree } from "../scope/tree.js";
import { usesOf } from "../scope/uses.js";
import { type Binding, NAMESPACE, type Pattern, type Request, type RequestKind } from "../types.js";
import { callRequestsOf } from "./calls.js";

/** What the items of the proposed `export Tab, * as tabs from "./Tab"` take from the module. */
const UNBRACED_EXPORTS: Readonly<Record<string, string>> = {
  ExportDefaultSpecifier: "default",
  ExportNamespaceSpecifier: NAMESPACE,
};

/** A file's requests, and the ways from its syntax to them. */
export class Requests {
  readonly list: Request[] = [];
  readonly patterns: Pattern[] = [];
  /** By statement or call. */
  readonly byNode = new Map<Node, Request>();
  readonly byVariable = new Map<Variable, { request: Request; binding: Binding }>();
  #indexes: Map<Request, number> | undefined;

  constructor(readonly tree: Tree) {
    for (const statement of tree.program.body) this.#addStatement(statement);
    for (const site of tree.walk.sites) this.#addTypeSite(site);
    callRequestsOf(this);
    for (const request of tree.docs.requests) {
      for (const binding of request.bindings) binding.uses = usesOf(tree.free.get(binding.local), tree);
      this.list.push(request);
    }
    this.list.sort((a, b) => a.start - b.start);
    const uncheckedAt = uncheckedLinesOf(tree);
    for (const request of this.list)
      request.unchecked = uncheckedAt(request.start) ?? uncheckedAt(request.literal.start);
  }

  indexOf(request: Request): number {
    this.#indexes ??= new Map(this.list.map((each, index) => [each, index]));
    return this.#indexes.get(request) as number;
  }

  add(kind: RequestKind, node: Node, literal: Node, { typeOnly = false, topLevel = false } = {}): Request {
    const { start, end } = node;
    const specifier = stringOf(literal) ?? "";
    const request = { kind, start, end, specifier, literal: spanOf(literal), typeOnly, topLevel, bindings: [] };
    this.list.push(request);
    this.byNode.set(node, request);
    return request;
  }

  bind(request: Request, item: Node, imported: string, variable: Variable | string, braced: boolean): void {
    const isExport = typeof variable === "string";
    const binding: Binding = {
      start: item.start,
      end: item.end,
      imported,
      local: isExport ? variable : variable.name,
      typeOnly: request.typeOnly || isMarkedType(item),
      braced,
      uses: isExport ? [] : usesOf(variable.references, this.tree),
    };
    if ((item as { importKind?: string }).importKind === "typeof") binding.isTypeof = true;
    request.bindings.push(binding);
    if (!isExport) this.byVariable.set(variable, { request, binding });
  }

  #addStatic(kind: RequestKind, node: Node, source: Node): Request {
    const request = this.add(kind, node, source, { typeOnly: isMarkedType(node), topLevel: true });
    const { attributes, phase, importKind } = node as { attributes?: Node[]; phase?: string; importKind?: string };
    // The tree has no node for empty braces.
    const isEmpty = "specifiers" in node && node.specifiers.length === 0;
    if (isEmpty && withoutComments(this.tree.text.slice(node.start, source.start)).includes("{"))
      request.isEmptyList = true;
    if (attributes?.length) request.attributes = this.tree.text.slice(source.end, node.end).replace(/;$/, "").trim();
    // Flow's `import typeof` binds the type of a value, which no plain import can stand in for.
    else if (phase || importKind === "typeof") request.attributes = phase ?? importKind;
    return request;
  }

  #addStatement(node: Node): void {
    const declared = (id: NodeOf<"Identifier">) => this.tree.top.variables?.get(id.name) as Variable;
    if (node.type === "ImportDeclaration") {
      const request = this.#addStatic("import", node, node.source);
      for (const item of node.specifiers) {
        const braced = item.type === "ImportSpecifier";
        const imported = braced
          ? nameOf(item.imported)
          : item.type === "ImportDefaultSpecifier"
            ? "default"
            : NAMESPACE;
        this.bind(request, item, imported, declared(item.local), braced);
      }
    } else if (node.type === "ExportAllDeclaration") {
      const request = this.#addStatic(node.exported ? "reexport" : "star", node, node.source);
      if (!node.exported) return;
      const item = { ...node.exported, start: this.tree.text.lastIndexOf("*", node.exported.start) };
      this.bind(request, item, NAMESPACE, nameOf(node.exported), false);
    } else if (node.type === "ExportNamedDeclaration" && node.source) {
      const request = this.#addStatic("reexport", node, node.source);
      for (const item of node.specifiers) {
        const unbraced = UNBRACED_EXPORTS[item.type];
        this.bind(request, item, unbraced ?? nameOf(item.local), nameOf(item.exported), unbraced === undefined);
      }
    } else if (node.type === "ExportNamedDeclaration" && node.declaration) {
      this.#addStatement(node.declaration);
    } else if (node.type === "TSImportEqualsDeclaration" && node.moduleReference.type === "TSExternalModuleReference") {
      const request = this.#addStatic("import-equals", node, node.moduleReference.expression);
      this.bind(request, node.id, NAMESPACE, declared(node.id), false);
      if (node.parent?.type !== "Program") request.bindings[0]?.uses.push({ ...spanOf(node.id), role: "export" });
    }
  }

  #addTypeSite(node: Node): void {
    if (node.type === "TSModuleDeclaration" && node.id.type === "Literal") {
      this.add("augment", node, node.id, { typeOnly: true });
    } else if (node.type === "TSImportType") {
      const request = this.add("type", node, node.source, { typeOnly: true });
      let first: Node | null = node.qualifier;
      while (first?.type === "TSQualifiedName") first = first.left;
      const role = node.parent?.type === "TSTypeQuery" ? "typeof" : "type";
      const end = this.tree.text.indexOf(")", (node.options ?? node.source).end) + 1;
      request.use = first
        ? {
            start: node.start,
            end,
            role: "member",
            member: { name: nameOf(first), start: node.start, end: first.end, role },
          }
        : { start: node.start, end, role };
    }
  }
}
