// The tree of grammars/json.peg. Nothing backtracks, so there is no cache, and positions come from
// range(), which unlike location() counts no lines.

{{
  import { unquote } from "./decode.js";
}}

Text = _ @Value _

Value = String / Number / Object / Array / Constant

Object = "{" _ members:(@Member _)|.., "," _| "}" {
  const { start, end } = range();
  return { type: "Object", members, start, end };
}

Member = key:String _ ":" _ value:Value {
  return { type: "Member", key, value, start: key.start, end: value.end };
}

Array = "[" _ items:(@Value _)|.., "," _| "]" {
  const { start, end } = range();
  return { type: "Array", items, start, end };
}

String = raw:string {
  const start = offset();
  return { type: "String", raw, value: unquote(raw), start, end: start + raw.length };
}

Number = raw:number {
  const start = offset();
  return { type: "Number", raw, value: Number(raw), start, end: start + raw.length };
}

Constant = raw:("true" / "false" / "null") {
  const start = offset();
  return { type: "Constant", raw, start, end: start + raw.length };
}

// Runs of plain characters are matched by one class, and `$` slices the token out whole.
string = $('"' [^"\\\0-\x1F]* (escape [^"\\\0-\x1F]*)* '"')
escape = "\\" (["\\/bfnrt] / "u" [0-9a-fA-F]|4|)
number = $("-"? ("0" / [1-9] [0-9]*) ("." [0-9]+)? ([eE] [+-]? [0-9]+)?)
_ = [ \t\r\n]*
