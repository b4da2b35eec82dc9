// The tools that register a replacement for one module, which every importer then gets: `jest.mock("./db", factory)`.
import { isFunction, keyOf, type Node, type NodeOf, unwrap } from "../scope/nodes.js";
import type { Tree } from "../scope/tree.js";
import {
  fixedSpecifierOf,
  type MockSite,
  type MockTraits,
  mocksNamedBy,
  replacedBy,
  specifierNodeOf,
} from "./sites.js";
import { type Stub, stubMadeBy, stubOf, UNKNOWN_STUB } from "./stubs.js";

/** The arguments after the specifier. */
interface Registration {
  given: Node | undefined;
  next: Node | undefined;
  specifier: string | undefined;
  tree: Tree;
}

/** The tool imitates the real module. */
export const AUTOMATIC: MockTraits = { replaces: "module", spelled: [], hasDefaultKey: true };

/** Without `__esModule`, a default import of a CommonJS replacement yields the whole object. */
function withInterop(traits: MockTraits): MockTraits {
  const isMarked = traits.spelled?.some(({ name }) => name === "__esModule" || name === "default");
  return traits === AUTOMATIC ? traits : { ...traits, hasDefaultKey: isMarked };
}

const byObject = ({ given, specifier, tree }: Registration): MockTraits =>
  given ? withInterop(replacedBy(stubOf(given, specifier, tree))) : AUTOMATIC;

function byFactory({ given, specifier, tree }: Registration, strictAt?: "link" | "read"): MockTraits {
  // Vitest takes `{ spy: true }` in the factory's place.
  const isAutomatic = !given || unwrap(given).type === "ObjectExpression";
  return isAutomatic ? AUTOMATIC : { ...replacedBy(stubMadeBy(given, specifier, tree), strictAt), hasDefaultKey: true };
}

/** A spread does not copy `__esModule`, and without that mark a default import yields the whole object. */
function byCommonJsFactory(registration: Registration): MockTraits {
  const traits = withInterop(byFactory(registration));
  const { names } = traits;
  return !names || names.includes("__esModule") ? traits : { ...traits, names: [...names, "default"] };
}

const withDefault = (stub: Stub, value: Node | undefined): Stub =>
  value ? { ...stub, keys: [...stub.keys, "default"] } : stub;

/** Bun takes a factory. Node takes `{ namedExports, defaultExport }`, or `{ exports }`. */
function byModuleOptions(registration: Registration): MockTraits {
  const { given, specifier, tree } = registration;
  const options = given && unwrap(given);
  if (options && isFunction(options)) return byFactory(registration, "link");
  const properties = options?.type === "ObjectExpression" ? options.properties : [];
  const under = (key: string) =>
    properties.find((each): each is typeof each & { type: "Property" } => keyOf(each) === key)?.value;
  const named = under("namedExports") ?? under("exports");
  const isListed = options?.type === "ObjectExpression" && properties.every((each) => keyOf(each) !== undefined);
  const unnamed = { ...UNKNOWN_STUB, spelled: isListed || !options ? [] : undefined };
  return replacedBy(withDefault(named ? stubOf(named, specifier, tree) : unnamed, under("defaultExport")), "link");
}

/** `td.replaceEsm("./a.js", named, defaultExport)`. Without stubs, it imitates the whole module. */
const byExports = ({ given, next, specifier, tree }: Registration): MockTraits =>
  given ? replacedBy(withDefault(stubOf(given, specifier, tree), next), "link") : AUTOMATIC;

const REGISTRIES: readonly [callee: RegExp, read: (registration: Registration) => MockTraits][] = [
  [/(?:^|\.)jest\.mock$/, (each) => ({ ...byCommonJsFactory(each), isHoisted: true })],
  [/(?:^|\.)jest\.doMock$/, byCommonJsFactory],
  [/(?:^|\.)jest\.unstable_mockModule$/, (each) => byFactory(each, "link")],
  [/(?:^|\.)(?:vi|vitest|rs|rstest)\.mock$/, (each) => ({ ...byFactory(each, "read"), isHoisted: true })],
  [/(?:^|\.)(?:vi|vitest|rs|rstest)\.doMock$/, (each) => byFactory(each, "read")],
  [
    /(?:^|\.)(?:jest|vi|vitest|rs|rstest)\.(?:unmock|doUnmock|dontMock|deepUnmock|unstable_unmockModule)$/,
    () => ({ ...AUTOMATIC, names: [] }),
  ],
  [/(?:^|\.)mock\.module$/, byModuleOptions],
  [/^(?:td\.replaceEsm|quibble\.esm)$/, byExports],
  [/(?:^|\.)jest\.setMock$|^(?:td\.replace(?:Cjs)?|quibble|mock-require)$/, byObject],
  [/^rewiremock$|(?:^|\.)sb\.mock$/, () => replacedBy(UNKNOWN_STUB)],
  [/^mockery\.register(?:Mock|Substitute)$/, (each) => ({ ...byObject(each), lookup: "spelling" })],
];

const IGNORES_PREFIX = /(?:^|\.)(?:(?:vi|vitest)\.\w+|mock\.module)$/;

export function registrationAt(call: NodeOf<"CallExpression">, callee: string, tree: Tree): MockSite | undefined {
  const read = REGISTRIES.find(([pattern]) => pattern.test(callee))?.[1];
  const [first, given, next] = call.arguments;
  if (!read || !first) return undefined;
  const argument = specifierNodeOf(first);
  const specifier = fixedSpecifierOf(argument, tree);
  // `td.replace(object, "member")` is a spy.
  if (callee === "td.replace" && specifier === undefined) return undefined;
  const traits = { ...read({ given, next, specifier, tree }), ignoresPrefix: IGNORES_PREFIX.test(callee) };
  const mocks = mocksNamedBy(argument, call, traits, tree);
  return { node: call, mocks, request: { kind: "mock", argument } };
}
