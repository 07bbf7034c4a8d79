// What parseTolerant and ParseError promise of any input.
import { nodesOf } from "../../bench/support/nodes.js";

function errorOf(parser, text, options) {
  try {
    parser.parse(text, options);
    return null;
  } catch (thrown) {
    if (thrown instanceof parser.ParseError) return thrown;
    throw thrown;
  }
}

/** The text with every fix applied; null unless each error has one. */
export function fixed(text, errors) {
  if (errors.some(({ fix }) => fix === null)) return null;
  // Of two insertions at one place, the later one goes in first and so ends up second.
  return errors
    .map(({ fix }) => fix)
    .toSorted((a, b) => a.start - b.start)
    .reduceRight((own, fix) => own.slice(0, fix.start) + fix.text + own.slice(fix.end), text);
}

function misplaced(value, outer) {
  if (typeof value !== "object" || value === null) return null;
  const isNode = "type" in value && typeof value.start === "number";
  const isEmpty = isNode && value.start === value.end;
  if (
    isNode &&
    !isEmpty &&
    !(outer.start <= value.start && value.start < value.end && value.end <= outer.end)
  )
    return `${value.type} ${value.start}-${value.end} is not within ${outer.start}-${outer.end}`;
  const items = Array.isArray(value) ? value.filter((item) => item?.end > item?.start) : [];
  const early = items.find((item, index) => item.start < items[index - 1]?.end);
  if (early) return `${early.type} at ${early.start} begins before the item before it ends`;
  const faults = Object.values(value).map((inner) => misplaced(inner, isNode ? value : outer));
  return faults.find(Boolean) ?? null;
}

/** Which promise is broken for `text`, if any. It counts in `tally` what there was to check. */
export function brokenPromise(parser, text, options, tally) {
  const { value, errors } = parser.parseTolerant(text, options);
  if (errors.length === 0) return null;
  tally.nodes += nodesOf(value).length;
  const stray = errors.find(
    ({ blame }) => !(0 <= blame.start && blame.start <= blame.end && blame.end <= text.length),
  );
  if (stray) return `the blame of "${stray.message}" is outside the text`;
  const mended = fixed(text, errors);
  if (mended !== null) tally.fixed++;
  const left = mended === null ? null : errorOf(parser, mended, options);
  if (left) return `the fixes give ${JSON.stringify(mended.slice(0, 200))}: ${left.message}`;
  return misplaced(value, { start: 0, end: text.length });
}

/** The first beginning of a valid text that is refused, and not as incomplete. */
export function completePrefix(parser, text, options, tally, step = 1) {
  for (let end = 0; end < text.length; end += step) {
    // Half a surrogate pair is no text that anyone has typed.
    if (text.codePointAt(end - 1) > 0xffff) continue;
    const error = errorOf(parser, text.slice(0, end), options);
    if (error) tally.prefixes++;
    if (error && !error.incomplete)
      return `${JSON.stringify(text.slice(Math.max(0, end - 40), end))}: ${error.message}`;
  }
  return null;
}
