// All of the standard library that generated programs need. Checking against the real one costs far more than they do.
interface Array<T> {
  length: number;
  [index: number]: T;
  flat(): unknown[];
  join(separator?: string): string;
  map<U>(each: (item: T) => U): U[];
}
type Boolean = {};
type CallableFunction = {};
type Function = {};
type IArguments = {};
type NewableFunction = {};
type Number = {};
type Object = {};
type RegExp = {};
type String = {};
interface TypedPropertyDescriptor<T> {
  value?: T;
}
declare const Reflect: unknown;
declare const console: { log(...values: unknown[]): void };
