// Functions that only build a value, and change neither their receiver nor their arguments.
const words = (text: string): ReadonlySet<string> => new Set(text.trim().split(/\s+/));

/** They return a primitive or a new built-in collection, whose methods are therefore known as well. */
export const PLAIN_GLOBALS = words(`
  Array Array.from Array.isArray Array.of ArrayBuffer BigInt BigInt64Array BigUint64Array Boolean DataView
  Float32Array Float64Array Int16Array Int32Array Int8Array JSON.stringify Map Number Number.isFinite Number.isInteger
  Number.isNaN Number.parseFloat Number.parseInt Object.entries Object.getOwnPropertyNames Object.getOwnPropertySymbols
  Object.hasOwn Object.is Object.keys Object.values Reflect.has Reflect.ownKeys RegExp Set String String.fromCharCode
  String.fromCodePoint String.raw Symbol Symbol.for Uint16Array Uint32Array Uint8Array Uint8ClampedArray WeakMap WeakSet
  atob btoa decodeURI decodeURIComponent encodeURI encodeURIComponent isFinite isNaN parseFloat parseInt
  Object.prototype.hasOwnProperty.call Object.prototype.toString.call process.argv.includes process.argv.slice
`);

/** They return a new object. */
export const CREATING_GLOBALS = words(`
  AbortController Date Error EventTarget Intl.Collator Intl.DateTimeFormat Intl.ListFormat Intl.NumberFormat
  Intl.PluralRules Intl.RelativeTimeFormat JSON.parse Object.create Object.fromEntries Object.getOwnPropertyDescriptor
  Buffer.alloc Buffer.allocUnsafe Buffer.from Map.groupBy Object.groupBy
  Promise.resolve RangeError SyntaxError TextDecoder TextEncoder TypeError URL URLSearchParams WeakRef structuredClone
`);

/** They return something that others may hold too. */
export const READING_GLOBALS = words(`
  Date.now Object Object.getPrototypeOf Proxy Reflect.get Reflect.getMetadata Reflect.getOwnMetadata
  Reflect.getPrototypeOf Reflect.hasMetadata Reflect.hasOwnMetadata require.resolve
`);

/** They change one argument and nothing else: its index. The last are compilers' helpers. */
export const CHANGES_ARGUMENT: ReadonlyMap<string, number> = new Map([
  ...[
    ...words(`
      Object.assign Object.defineProperties Object.defineProperty Object.freeze Object.preventExtensions Object.seal
      Object.setPrototypeOf Reflect.defineProperty Reflect.set
      __assign __createBinding __extends __spreadArray _createClass _defineProperty _inherits _inheritsLoose
    `),
  ].map((name) => [name, 0] as const),
  ["__exportStar", 1],
  ["Error.captureStackTrace", 0],
  ["Reflect.defineMetadata", 2],
]);

export const PURE_HELPERS = words(`
  __importDefault __importStar __makeTemplateObject __toCommonJS __toESM _interopRequireDefault _interopRequireWildcard
`);

export const isCompilerHelper = (name: string): boolean =>
  name.startsWith("_") && (PURE_HELPERS.has(name) || CHANGES_ARGUMENT.has(name));

/** They call one argument, if it is a function: its index. */
export const CALLS_ARGUMENT: ReadonlyMap<string, number> = new Map(
  [...words("Array.from JSON.parse JSON.stringify Map.groupBy Object.groupBy")].map((name) => [name, 1]),
);

/** Of strings, numbers, arrays and collections. */
export const READING_METHODS = words(`
  at charAt charCodeAt codePointAt concat endsWith entries every filter find findIndex findLast flat flatMap forEach get
  has includes indexOf join keys lastIndexOf map match padEnd padStart reduce repeat replace replaceAll slice some split
  startsWith substr substring test toFixed toLowerCase toReversed toSorted toString toUpperCase trim trimEnd trimStart values
`);

/** They return what the collection holds, which may be anything. */
export const ELEMENT_METHODS = words("at find findLast get pop reduce shift");

/** Methods of strings, numbers and dates. They are taken for those where the receiver cannot be seen: `(key) => key.toUpperCase()`. */
export const PRIMITIVE_METHODS = words(
  `charAt charCodeAt endsWith getFullYear localeCompare padEnd padStart startsWith substring toFixed toISOString
  toLowerCase toUpperCase`,
);

/** The methods of arrays, maps and sets that change their receiver. */
export const CHANGING_METHODS = words("add clear delete fill pop push reverse set shift sort splice unshift");

/** They call their first argument. */
export const CALLING_METHODS = words(
  "every filter find findIndex findLast flatMap forEach map reduce some sort toSorted",
);

/** A module tells the development server how to replace it. That concerns no importer. */
export const HOT_UPDATES =
  /^(?:import\.meta\.(?:hot|webpackHot)|module\.hot)\.(?:accept|acceptExports|addDisposeHandler|data|decline|dispose|prune)$/;

const REACT = "cloneElement createContext createElement createRef forwardRef lazy memo";

const MUI = "alpha createTheme darken keyframes lighten styled styled()";

/**
 * By specifier. `*` is every export, and whatever is called on its result: `z.string().min(1)`.
 * `connect()` is what `connect` returns.
 */
const PACKAGES: ReadonlyMap<string, ReadonlySet<string>> = new Map(
  Object.entries({
    react: REACT,
    "preact/compat": REACT,
    preact: "createContext createElement createRef h",
    "react/jsx-runtime": "jsx jsxs",
    "solid-js": "createContext lazy",
    vue: "computed defineAsyncComponent defineComponent h ref shallowRef",
    "svelte/store": "derived readable writable",
    "styled-components": "*",
    "styled-components/native": "*",
    "@emotion/styled": "*",
    "@emotion/react": "css keyframes",
    "@mui/material": MUI,
    "@mui/material/styles": MUI,
    "@mui/system": MUI,
    "react-native": "Animated.createAnimatedComponent Platform.select StyleSheet.create",
    "react-redux": "connect connect() useDispatch.withTypes useSelector.withTypes useStore.withTypes",
    "mobx-react": "observer",
    "mobx-react-lite": "observer",
    "@tanstack/react-query": "infiniteQueryOptions queryOptions",
    jotai: "atom",
    classnames: "default",
    clsx: "clsx default",
    "tailwind-merge": "twJoin twMerge",
    "tailwind-variants": "tv",
    "class-variance-authority": "cva cva() cx",
    "prop-types": "*",
    zod: "*",
    "zod/mini": "*",
    "zod/v3": "*",
    "zod/v4": "*",
    valibot: "*",
    yup: "*",
    "@sinclair/typebox": "*",
    "@angular/core": `Component ContentChild ContentChildren Directive EventEmitter HostBinding HostListener Inject
      Injectable InjectionToken Input NgModule Optional Output Pipe Self SkipSelf ViewChild ViewChildren forwardRef
      Attribute Host computed makeStateKey signal`,
    "@angular/animations": "*",
    "@angular/forms": "Validators.max Validators.maxLength Validators.min Validators.minLength Validators.pattern",
    "@angular/router": "RouterModule.forChild RouterModule.forRoot provideRouter",
    "@nestjs/common": `All Bind Body Catch Controller Delete Dependencies Get Global Head Header Headers HostParam HttpCode
      Inject Injectable Ip Module Next Optional Options Param Patch Post Put Query RawBody Redirect Render Req Request Res
      Response SerializeOptions Session SetMetadata Sse UploadedFile UploadedFiles UseFilters UseGuards UseInterceptors
      UsePipes Version forwardRef`,
    pinia: "acceptHMRUpdate defineStore",
    "@reduxjs/toolkit":
      "combineReducers createAction createAsyncThunk createEntityAdapter createReducer createSelector createSlice",
    reselect: "createSelector",
    debug: "default",
    depd: "default",
    express: "default Router",
    rxjs: "BehaviorSubject Observable ReplaySubject Subject",
    "node:async_hooks": "AsyncLocalStorage",
    "node:events": "EventEmitter default",
    "node:module": "createRequire",
    "node:path": "basename dirname extname join normalize parse relative resolve",
    "node:url": "URL fileURLToPath pathToFileURL",
    "node:util": "debuglog deprecate promisify",
  }).map(([specifier, names]) => [specifier, words(names)]),
);

/** The members of the `*` packages that do register or configure something. */
const REGISTERS = /^(?:add|addMethod|config|globalRegistry|meta|register|(?:re)?set[A-Z]\w*|Set|\w+Registry)$/;

/** Those that apply a schema to a value. They may stop the program, and they run the schema's callbacks. */
const VALIDATES =
  /^(?:(?:safe)?(?:parse|decode|encode)(?:Async)?|assert|cast|checkPropTypes|is|isValid(?:Sync)?|spa|validate\w*)$/i;

/** `path` leads from the module to the function; `()` in it stands for the result of a call. */
export function isKnownPure(specifier: string, path: readonly string[]): boolean {
  const names = PACKAGES.get(specifier) ?? PACKAGES.get(`node:${specifier}`);
  if (names?.has("*")) return !path.some((key) => REGISTERS.test(key) || VALIDATES.test(key));
  const named = path[0] === "default" && path.length > 1 ? path.slice(1) : path;
  // A decorator factory's result is called in turn.
  const keys =
    specifier === "@angular/core" || specifier === "@nestjs/common" ? named.filter((key) => key !== "()") : named;
  return names?.has(keys.join(".").replaceAll(".()", "()") || "default") === true;
}

/** Node's `inherits` changes its first argument and nothing else. */
export const setsPrototype = (specifier: string, path: readonly string[]): boolean =>
  /^(?:(?:node:)?util\.(?:default\.)?inherits|inherits(?:\.default)?)$/.test([specifier, ...path].join("."));

/** Functions that call their first argument at once, and otherwise only build a value. */
export const callsInitializer = (specifier: string, path: readonly string[]): boolean =>
  /^zustand(?:\/vanilla)?$/.test(specifier) && /^create(?:Store)?(?:\.\(\))?$/.test(path.join("."));

/** Decorators that register their class, which is an effect, but keep `() => Type` for later. */
const KEEPERS: ReadonlyMap<string, ReadonlySet<string>> = new Map(
  Object.entries({
    "class-transformer": "Transform Type",
    typeorm: "Column Entity JoinColumn JoinTable ManyToMany ManyToOne OneToMany OneToOne PrimaryGeneratedColumn",
    "@mikro-orm/core": "Entity ManyToMany ManyToOne OneToMany OneToOne PrimaryKey Property",
    "sequelize-typescript": "BelongsTo BelongsToMany ForeignKey HasMany HasOne",
  }).map(([specifier, names]) => [specifier, words(names)]),
);

/** Whether a package's function is known not to call the functions that it is given. */
export const isKnownToKeep = (specifier: string, path: readonly string[]): boolean =>
  isKnownPure(specifier, path) || KEEPERS.get(specifier)?.has(path[0] ?? "") === true;

export const isKnownPackage = (specifier: string): boolean => PACKAGES.has(specifier);
