/** An input is the head, then the faulty part so many times, then the tail. */
export interface ScalingCase {
  title: string;
  head: string;
  part: string;
  tail: string;
}

function inArray(title: string, part: string): ScalingCase {
  return { title, head: "[\n", part, tail: "  0\n]\n" };
}

function inFile(title: string, part: string): ScalingCase {
  return { title, head: 'syntax = "proto3";\n', part, tail: "" };
}

export const SCALING_CASES: Record<string, ScalingCase[] | undefined> = {
  JSON: [
    inArray("missing colons", '  { "id" 1, "tags": [2, 3] },\n'),
    inArray("missing colons, all on one line", '{"id" 1,"tags":[2,3]},'),
    inArray("text to skip", '  { "id": ? ? ?, "tags": [2, 3] },\n'),
    inArray("unclosed brackets, in closed ones", '  { "id": 1, "tags": [2, 3 },\n'),
    inArray("unclosed brackets, one a line", '  { "id": 1, "tags": [2, 3],\n'),
    inArray("unclosed brackets in text to skip", "  ? ? [, 1, 2, 3,\n"),
    inArray("unclosed brackets alone", "["),
    inArray("unclosed strings, one a line", '  "text,\n  1, 2, 3,\n'),
    inArray("unclosed string of escaped quotes", '"a\\'),
  ],
  proto3: [
    inFile("missing equals signs", "message M { int32 a 1; bool b = 2; }\n"),
    inFile("missing equals signs, all on one line", "message M { int32 a 1; bool b = 2; } "),
    inFile("text to skip", "message M { ? ? ?; bool b = 2; }\n"),
    inFile("unclosed brackets, in closed ones", "message M { int32 a = 1 [packed = true; }\n"),
    inFile("unclosed brackets, one a line", "service S { rpc A(B) returns (C);\n"),
    inFile("unclosed brackets in text to skip", "? ? (; message M { bool b = 2; }\n"),
    inFile("unclosed brackets alone", "message M {\n"),
    inFile("unclosed strings, one a line", 'option a = "text;\nmessage M { bool b = 2; }\n'),
    inFile("unclosed string of escaped quotes", '"a\\'),
  ],
};
