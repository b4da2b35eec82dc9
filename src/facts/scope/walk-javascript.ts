import { childKeysOf, type Node } from "./nodes.js";
import { ANY_MEANING, CONTAINER, TYPE, VALUE } from "./scope.js";
import type { Walk } from "./walk.js";
import { FLOW_CLASS_KEYS, visitFlow } from "./walk-flow.js";
import { declarePattern } from "./walk-functions.js";

/** The nodes of JavaScript and JSX that are too rare for the walk's own switch. */
export function visitJavaScript(walk: Walk, node: Node): void {
  const outer = walk.scope;
  const owner = walk.owner;
  switch (node.type) {
    case "ImportDeclaration":
      for (const specifier of node.specifiers) {
        specifier.parent = node;
        // Beside `import * as Record`, the type `Record<K, V>` is still the global one.
        const isNamespace = specifier.type === "ImportNamespaceSpecifier";
        walk.declare(specifier.local, specifier, isNamespace ? VALUE | CONTAINER : ANY_MEANING);
      }
      return;
    case "ExportNamedDeclaration":
      walk.visit(node.declaration, node);
      if (node.source) return;
      for (const specifier of node.specifiers) {
        specifier.parent = node;
        walk.entity(specifier.local, specifier, ANY_MEANING);
      }
      return;
    case "ExportDefaultDeclaration":
      if (node.declaration.type === "Identifier") walk.entity(node.declaration, node, ANY_MEANING);
      else walk.visit(node.declaration, node);
      return;
    case "ClassDeclaration":
    case "ClassExpression":
      walk.all(node.decorators, node);
      walk.enter(node);
      walk.declare(node.id, node, VALUE | TYPE, node.type === "ClassDeclaration" ? outer : walk.scope);
      if (node.declare) walk.erased(node, childKeysOf(node).slice(2));
      else walk.children(node, childKeysOf(node).slice(2));
      if (walk.isFlow) walk.erased(node, FLOW_CLASS_KEYS);
      break;
    case "MethodDefinition":
    case "PropertyDefinition":
    case "AccessorProperty":
      walk.all(node.decorators, node);
      if (node.computed && "declare" in node && node.declare) walk.erased(node, ["key"]);
      else if (node.computed) walk.visit(node.key, node);
      walk.owner = node;
      walk.children(node, ["typeAnnotation", "value"]);
      break;
    case "StaticBlock":
      walk.owner = node;
      walk.enter(node, true);
      walk.children(node);
      break;
    case "CatchClause":
      walk.enter(node);
      declarePattern(walk, node.param, node, walk.scope);
      walk.visit(node.body, node);
      break;
    case "SwitchStatement":
      walk.visit(node.discriminant, node);
      walk.enter(node);
      walk.all(node.cases, node);
      break;
    case "LabeledStatement":
      walk.visit(node.body, node);
      return;
    case "JSXOpeningElement":
    case "JSXClosingElement":
      walk.firstJsx ??= node;
      visitTag(walk, node.name, node);
      walk.children(node, childKeysOf(node), "name");
      return;
    case "JSXOpeningFragment":
      walk.firstJsx ??= node;
      return;
    case "Decorator":
      walk.hasDecorators = true;
      walk.children(node);
      return;
    case "ImportExpression":
    case "WithStatement":
      walk.sites.push(node);
      walk.children(node);
      return;
    case "MetaProperty":
      walk.sites.push(node);
      return;
    case "ExportAllDeclaration":
    case "BreakStatement":
    case "ContinueStatement":
      return;
    default:
      if (walk.isFlow) visitFlow(walk, node);
      else walk.children(node);
  }
  walk.scope = outer;
  walk.owner = owner;
}

function visitTag(walk: Walk, name: Node, parent: Node): void {
  name.parent = parent;
  if (name.type === "JSXMemberExpression") visitTag(walk, name.object, name);
  else if (name.type !== "JSXIdentifier") return;
  else if (name.name === "this") walk.receivers.push({ node: name, owner: walk.owner });
  else if (parent.type === "JSXMemberExpression" || !/^[a-z]|-/.test(name.name)) walk.refer(name, VALUE);
}
