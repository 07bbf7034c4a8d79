import { KEYWORDS, words } from "../../analysis/code/keywords.js";

/** What a generated module may export, whichever flags it is generated with. */
export const API_NAMES = words(`
  parse parseTolerant parsePrefix locate print walk
  ParseError ParseOptions Span ErrorNode Tolerant AnyNode Printable Visitor
`);

/** A rule or node of one of these names has `Node` appended in TypeScript. Users rely on this list. */
export const RESERVED_TYPE_NAMES = new Set([
  ...KEYWORDS,
  ...API_NAMES,
  ...words(`
    any as asserts bigint boolean infer intrinsic keyof never number object readonly string symbol
    unique unknown
    AggregateError Array ArrayBuffer Atomics BigInt BigInt64Array BigUint64Array Boolean DataView
    Date Error EvalError FinalizationRegistry Float32Array Float64Array Function Int8Array Int16Array
    Int32Array Intl Iterable Iterator JSON Map Math Number Object Promise Proxy RangeError
    ReferenceError Reflect RegExp ReturnType Set SharedArrayBuffer String Symbol SyntaxError TypeError
    Uint8Array Uint8ClampedArray Uint16Array Uint32Array URIError WeakMap WeakRef WeakSet globalThis
  `),
]);

/** The language's own types that support code uses, and that a rule may be named after. */
export const UTILITY_TYPES = words(`
  ArrayLike Exclude Extract Generator InstanceType NonNullable Omit Parameters Partial Pick ReadonlySet Record
`);
