export const words = (text: string): Set<string> => new Set(text.trim().split(/\s+/));

/** No variable may have one of these names. */
export const KEYWORDS = words(`
  arguments await break case catch class const continue debugger default delete do else enum eval
  export extends false finally for function if implements import in instanceof interface let new
  null package private protected public return static super switch this throw true try typeof
  undefined var void while with yield NaN Infinity
`);
