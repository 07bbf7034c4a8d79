// Which templates a module is offered. A later one may replace what an earlier one declares.

import { words } from "../../analysis/code/keywords.js";
import type { Declaration } from "../code/declarations.js";
import { pieceOf } from "./pieces.js";

/** The facts about a grammar that decide between variants. */
export interface Features {
  hasSetup: boolean;
  hasScanner: boolean;
  hasState: boolean;
  hasKeywords: boolean;
  /** Most literals ignore case, and some do. */
  ignoresCase: boolean;
  hasCaseless: boolean;
  hasLongLiterals: boolean;
  hasPrefixes: boolean;
  recovers: boolean;
}

const VARIANTS: [files: string, isOffered: (features: Features) => boolean][] = [
  ["api/parse base/types", () => true],
  [
    "parser/cursor parser/literals parser/tokens parser/lists parser/nesting parser/operators",
    () => true,
  ],
  [
    "parser/failing parser/running parser/attempts parser/cuts parser/lookahead parser/memory",
    () => true,
  ],
  ["parser/growing parser/scanning parser/scan-memory parser/skipping parser/comments", () => true],
  ["parser/broken-gaps parser/actions parser/resuming parser/noting base/log", () => true],
  ["parser/echoes parser/chains", () => true],
  ["base/arrays base/characters base/failure base/errors base/locate", () => true],
  ["api/one-pass", ({ hasSetup }) => hasSetup],
  ["parser/state", ({ hasState }) => hasState],
  ["parser/long-literals", ({ hasLongLiterals, hasScanner }) => hasLongLiterals && !hasScanner],
  ["parser/prefixes", ({ hasPrefixes }) => hasPrefixes],
  ["base/spelling", ({ hasKeywords, recovers }) => hasKeywords || recovers],
  ["base/caseless-spelling", ({ hasKeywords, hasCaseless }) => hasKeywords && hasCaseless],
  ["api/unmarked", ({ recovers }) => !recovers],
  [
    "api/tolerant recovery/reports recovery/marks recovery/remedies recovery/tolerant-parser recovery/items",
    ({ recovers }) => recovers,
  ],
  [
    "recovery/tokens recovery/replay recovery/lines recovery/repairs recovery/recovery recovery/salvage",
    ({ recovers }) => recovers,
  ],
  ["recovery/caseless", ({ recovers, ignoresCase }) => recovers && ignoresCase],
];

/** One group for each template. Without `features`, all of them. */
export function parsingPieces(features?: Features): Declaration[][] {
  const offered = VARIANTS.filter(([, isOffered]) => !features || isOffered(features));
  const files = offered.flatMap(([names]) => [...words(names)]);
  const moved = new Map([
    ...files.flatMap((file) => WRAPPED[file] ?? []),
    ...(features?.hasScanner ? WRAPPED_FOR_SCANNER : []),
  ]);
  const groups = files.map((file) => wrapped(pieceOf(file), moved, file));
  return features?.hasScanner ? [...groups, ...scannedPieces(features)] : groups;
}

type Move = [name: string, newName: string];

/** These templates wrap a function of another, which then moves to the name that they import it as. */
const WRAPPED: Record<string, Move[]> = {
  "base/spelling": [
    ["hintFor", "unclosedHint"],
    ["isIncomplete", "wantsMore"],
  ],
  "recovery/reports": [["excerpt", "excerptAt"]],
};
const WRAPPED_FOR_SCANNER: Move[] = [["parseTolerant", "parseStreamTolerantly"]];

function wrapped(group: Declaration[], moved: Map<string, string>, file: string): Declaration[] {
  if (file in WRAPPED) return group;
  return group.map((own) => {
    const name = own.owner === undefined ? moved.get(own.name) : undefined;
    if (name === undefined) return own;
    const parts = own.code.parts.map((part) =>
      typeof part !== "string" && part.name === own.name ? { ...part, name } : part,
    );
    return {
      ...own,
      name,
      comment: "",
      code: { parts },
    };
  });
}

/** What replaces or adds to those for %scanner. */
export function scannedPieces(features?: Features): Declaration[][] {
  const files = [
    "stream",
    "cursor",
    "places",
    "api",
    ...(features?.ignoresCase === false ? [] : ["caseless"]),
  ];
  return files.map((file) => pieceOf(`scanned/${file}`));
}
