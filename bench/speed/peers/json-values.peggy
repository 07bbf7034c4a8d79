// What JSON.parse gives. Nothing backtracks, so there is no cache.

{{
  import { setMember, unquote } from "./decode.js";
}}

Text = _ @Value _

Value
  = raw:string { return unquote(raw); }
  / raw:number { return Number(raw); }
  / Object
  / Array
  / "true" { return true; }
  / "false" { return false; }
  / "null" { return null; }

Object = "{" _ members:(@string _ ":" _ @Value _)|.., "," _| "}" {
  const object = {};
  for (const member of members) setMember(object, unquote(member[0]), member[1]);
  return object;
}

Array = "[" _ @(@Value _)|.., "," _| "]"

// Runs of plain characters are matched by one class, and `$` slices the token out whole.
string = $('"' [^"\\\0-\x1F]* (escape [^"\\\0-\x1F]*)* '"')
escape = "\\" (["\\/bfnrt] / "u" [0-9a-fA-F]|4|)
number = $("-"? ("0" / [1-9] [0-9]*) ("." [0-9]+)? ([eE] [+-]? [0-9]+)?)
_ = [ \t\r\n]*
