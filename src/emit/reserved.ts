const words = (text: string): Set<string> => new Set(text.trim().split(/\s+/));

/** No variable may have one of these names. */
export const KEYWORDS = words(`
  arguments await break case catch class const continue debugger default delete do else enum eval
  export extends false finally for function if implements import in instanceof interface let new
  null package private protected public return static super switch this throw true try typeof
  undefined var void while with yield NaN Infinity
`);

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
