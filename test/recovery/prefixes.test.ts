import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { nodesOf } from "../../bench/support/nodes.js";
import * as chitchat from "../../grammars/chitchat.js";
import * as json from "../../grammars/json.js";
import * as ludus from "../../grammars/ludus.js";
import * as proto3 from "../../grammars/proto3.js";

const PROTO3_DECLARATIONS =
  /^(Import|Package|Message|Field|MapField|Oneof|Enum|EnumValue|Service|Rpc|Reserved|Extend)$/;

const keyOf = ({ type, start, end }) => `${type} ${start}-${end}`;
const everyOf = (pattern) => (tree) => nodesOf(tree).filter(({ type }) => pattern.test(type));

const PROTOS = "node_modules/google-proto-files/google";
const protoDeclarations = everyOf(PROTO3_DECLARATIONS);
// The long programs are cut at every so many characters; PREFIX_STEP=1 tries them all.
const STEP = Number(process.env.PREFIX_STEP ?? 37);

test.each([
  ["node_modules/commander/package.json", 3, json, everyOf(/^Member$/)],
  [`${PROTOS}/cloud/location/locations.proto`, 3, proto3, protoDeclarations],
  ["test/grammars/proto3-tricky.proto", STEP, proto3, protoDeclarations],
  [
    "grammars/programs/library.chitchat",
    STEP,
    chitchat,
    (tree) => Object.values(tree).find(Array.isArray),
  ],
  ["grammars/programs/garden.ludus", STEP, ludus, (tree) => tree.lines],
])(
  "a prefix of %s keeps the declarations finished so far",
  (path, step, parser, declarationsOf) => {
    const source = readFileSync(new URL(`../../${path}`, import.meta.url), "utf8");
    const declarations = declarationsOf(parser.parse(source));
    expect(declarations.length).toBeGreaterThan(10);
    const faults = [];
    for (let cut = 0; cut <= source.length; cut += step) {
      const kept = new Set(nodesOf(parser.parseTolerant(source.slice(0, cut)).value).map(keyOf));
      const lost = declarations.find((node) => node.end <= cut && !kept.has(keyOf(node)));
      if (lost) faults.push(`${JSON.stringify(source.slice(cut - 30, cut))} loses ${keyOf(lost)}`);
    }
    expect(faults).toEqual([]);
  },
);
