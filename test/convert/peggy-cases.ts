// Small Peggy grammars, one for each thing that a conversion must keep.

export interface Case {
  name: string;
  grammar: string;
  accepts: string[];
  rejects?: string[];
}

const r = String.raw;

export const CASES: Case[] = [
  // Helpers tell of the running action, whoever calls them
  {
    name: "a helper that the initializer hands to shared code",
    grammar: `{{ let get; function here() { return get(); } }}\n{ get = () => text(); }\nS = "a" b:B { return b; }\nB = "b" { return here(); }`,
    accepts: ["ab"],
  },
  {
    name: "helpers that are kept in the options, and asked in a predicate",
    grammar: `{ options.at = () => [offset(), text(), location()]; options.fail = (why) => error(why); }\nS = "a" @B\nB = "b" &{ return options.log.push(options.at()); } !("c" { options.fail("no"); }) "d"? { return options.at(); }`,
    accepts: ["ab", "abd"],
    rejects: ["abc"],
  },
  {
    name: "helpers that one action returns and another calls",
    grammar: `S = f:F "b" g:G v:("d" { return [f(), g()]; }) { return [v, f(), g()]; }\nF = "a" { return () => text(); }\nG = "c" { return range; }`,
    accepts: ["abcd"],
  },
  {
    name: "a function of the initializer that comes back as a value",
    grammar: `{ function here() { return text(); } }\nS = f:F v:("b" { return f(); }) { return v; }\nF = "a" { return here; }`,
    accepts: ["ab"],
  },
  {
    name: "pure helpers that read the place, beside labels with their names",
    grammar: `{ const KINDS = { a: "first" }; function node(type) { return { type: KINDS[type], at: location(), text: text(), size: input.length, from: options.grammarSource }; } function parse() { expected("more"); } }\nS = "\\n"* input:W options:W? { var error = node("a"); return [input, options, error]; }\nW = "!" { parse(); } / [a-z] { return [offset(), range(), node("a")]; }`,
    accepts: ["a", "\n\nab"],
    rejects: ["a!"],
  },
  {
    name: "Peggy's own positions",
    grammar: `{ function taken() { return input.slice(peg$savedPos, peg$currPos); } }\nS = "a" @W\nW = "b"+ &{ return peg$currPos > 2 && peg$savedPos === peg$currPos; } { return [{ peg$savedPos }, peg$currPos, taken()]; }`,
    accepts: ["abb"],
    rejects: ["ab"],
  },
  // Syntax
  {
    name: "display names, empty literals and semicolons",
    grammar: `s "start" = a b ""; a '' = "" "x"i;;\n/* note */ b\n  "b"\n  = '' / "y"`,
    accepts: ["x", "X"],
    rejects: ["", "xy"],
  },
  {
    name: "unusual spaces and line ends",
    grammar: `\u00A0s = a\v"!" // note\u2028\u00A0\u00A0a\u3000= "a"\u2029\f/ "b"`,
    accepts: ["a!", "b!"],
  },
  {
    name: "escapes in literals and classes",
    grammar: r`s = "\x41\u0042\u{1F600}\0\q\'" / '\b\f\v\"' / "a\
b" / [\]\-\\\^\d\0]+ / [+-] / [-z] / [*-,-.]`,
    accepts: ["AB😀\0q'", '\b\f\v"', "ab", "]-\\^d\0", "+", "z", ",", "."],
    rejects: ["1", "a\nb", "/"],
  },
  {
    name: "tokens that touch",
    grammar: `s = "a"i"b"[c]i.i"d"iu(u)*!"e"$u?{return text()}\ni = "1"\nu = "2"`,
    accepts: ["AbC_1D2", "abc_1d222"],
    rejects: ["aBc_1d2"],
  },
  {
    name: "case-insensitive literals and classes",
    grammar: r`s = "1" @"straße"i / "2" @"k"i / "3" @[k-s]i / "4" @[σ]i / "5" @[^é]i / "6" @[ks]iu / "7" @"σ"i`,
    accepts: ["1STRAßE", "2K", "3S", "4Σ", "4ς", "5e", "6\u017F", "6\u212A", "7Σ"],
    rejects: ["1STRASSE", "3\u017F", "3\u212A", "5É", "7s"],
  },
  {
    name: "Unicode classes",
    grammar: r`s = "1" @[\p{Lu}\p{Script=Greek}_]+ / "2" @[^\P{Nd}] / "3" @[😀-😎] / "4" @[^a]u / "5" @[\u{1F600}a]+`,
    accepts: ["1Aλ_𐐀", "2٣", "3😁", "4😀", "5a😀"],
    rejects: ["1a", "2x", "3a", "4a"],
  },
  {
    name: "other classes and the dot match code units",
    grammar: r`s = "1" @.* / "2" @[^a]* / "3" @$[^a]|2| / "4" @([\uD800-\uDBFF] [\uDC00-\uDFFF]) / "5" @$[\x80-\uFFFF]+ / "6" . / "7" []`,
    accepts: ["1a😀", "2😀\uD83D", "3😀", "4😀", "5é😀", "6a"],
    rejects: ["3😀😀", "6😀", "7", "7a"],
  },
  {
    name: "plucks and text",
    grammar: `s = "1" @"a" "b" / "2" @x:"a" @$("b" "c"+) &{ return x === "a"; } / "3" @(@"a" "b") / "4" @&"a" . / "5" $""`,
    accepts: ["1ab", "2abcc", "3ab", "4a", "5"],
    rejects: ["2ab", "4b"],
  },
  {
    name: "ranges",
    grammar: `s = "1" @"a"|2| / "2" @"a"|..2| / "3" @"a"|2..| / "4" @"a"| 1 .. 2 | / "5" @"a"|..| / "6" @"a"|1| / "7" @"a"|..1|`,
    accepts: ["1aa", "2", "2aa", "3aaa", "4a", "5", "6a", "7", "7a"],
    rejects: ["1a", "1aaa", "2aaa", "3a", "4", "7aa"],
  },
  {
    name: "ranges with delimiters",
    grammar: `s = "1" @w|.., ","| ","? / "2" @w|2..3, _ "," _ / ";"| / "3" @$w|1.., ","| / "4" @w|..2, ","| / "5" @(w?)|.., ","|\nw = [a-z]\n_ = " "*`,
    accepts: ["1", "1a,b,", "2a , b;c", "3a,b", "4", "4a,b", "5", "5,a,"],
    rejects: ["2a", "2a,b,c,d", "3", "4a,"],
  },
  {
    name: "ranges with variable bounds",
    grammar: `s = "a" n:n @"x"|n| / "b" min:n max:n @"x"|min..max, ","| / "c" n:n @"x"|{ return n + 1; }..| / "d" @"x"|..{ return "many"; }|\nn = d:[0-9] { return Number(d); }`,
    accepts: ["a0", "a2xx", "b02", "b13x,x,x", "c1xxx", "d"],
    rejects: ["a2x", "a1xx", "b12x,x,x", "b21x", "c1x", "dx"],
  },
  {
    name: "variable bounds around lookaheads, in loops and with a recursive delimiter",
    grammar: `s = "1" n:n (&"x")|n| "x" { return n; } / "2" n:n @("x"|1..n|)* / t
t = "3"|..{ options.log.push(1); return 2; }, &s "," / ""| "!"\nn = d:[0-9] { return Number(d); }`,
    accepts: ["12x", "22xxx", "!", "33!"],
    rejects: ["20x", "3,3!"],
  },
  {
    name: "labels seen from inner scopes",
    grammar: `s = q:["'] body:(c:. !{ return c === q; } { return q + c; })* (e:. &{ return e === q; }) (c:"!")? { return body; }`,
    accepts: [`"a'"`, "''!"],
    rejects: [`"a'`],
  },
  {
    name: "both initializers",
    grammar: `{{ let parses = 0; const base = 10; }}\n{ const number = ++parses; }\ns = "a" { return base + number; }`,
    accepts: ["a", "a", "a"],
  },
  {
    name: "an initializer that changes the input and the options",
    grammar:
      '{ input = `(${input.trim()})`; options.log.push(input); options.depth ??= 2; }\ns = "(" a:$[a-z]+ ")" { return [a, input, text(), options.depth, location()]; }',
    accepts: [" ab\n"],
    rejects: ["1"],
  },
  {
    name: "braces, quotes and slashes in code",
    grammar:
      's = "a" { return "{" /* } */ + /["\']{1}/.source + `${1}`; } / "b" { return 6 / 2 / 3 /* note */ }\n / "c" { // it\'s empty\n } / "d" { if (true) { return 1 } /\'/.test("") }',
    accepts: ["a", "b", "c", "d"],
  },

  // Values
  {
    name: "sequences, lookaheads and missed options",
    grammar: `s = "a" &"b" !"c" x:"b" &{ return true; } t "z"? (u u)* ("p" ("q" "r"))?\nt = u\nu = [0-9] ""`,
    accepts: ["ab1", "ab1z23pqr"],
    rejects: ["ab12"],
  },
  {
    name: "lookaheads as whole values",
    grammar: `s = a:(&"x") b:(!"y")? c:(&"y")? d:end? e:(!"y" / "y") "x" f:end { return { a, b, c, d, e, f }; }\nend = !.`,
    accepts: ["x"],
  },
  {
    name: "actions that give nothing, or something falsy",
    grammar: `s = (n / "b" { return null; } / "c" { return false; } / "d" { 4 } / "e" { a: 1 } / "f" { text() })+\nn = "a" {}`,
    accepts: ["abcdefa"],
  },
  {
    name: "predicates without a return",
    grammar: `s = &{ true } "a" / !{ true } "b"`,
    accepts: ["b"],
    rejects: ["a"],
  },
  {
    name: "no skipping and no word boundaries",
    grammar: `s = "if" [a-z]*`,
    accepts: ["iffy"],
    rejects: [" if", "if ", "if x"],
  },
  {
    name: "labels that nothing reads",
    grammar: `s = a:pair b:&"1" c:(d:"1" e:"2" &{ return d; }) f:(g:"3")* h:pair { return h; }\npair = k:"x" v:"y"`,
    accepts: ["xy1233xy"],
  },

  // Helpers
  {
    name: "helpers in actions and predicates",
    grammar: r`s = [\r\n ]* @w|.., [\r\n ]+|
w = [a-z]+ &{ return options.log.push([text(), offset(), range(), location()]); } { return [text(), offset(), range(), location(), input, { location }.location()]; }`,
    accepts: ["ab", "\nab\r\ncd\ref g"],
  },
  {
    name: "helpers in functions of the initializer",
    grammar: `{
  const first = [text(), offset(), location()];
  function node(type) { return { type, text: text(), at: location(), range: range(), offset: offset(), first }; }
  class Word { constructor() { this.text = text(); this.size = input.length; } plain() { return { ...this }; } }
  const helpers = { check() { if (text() === "no") expected("yes"); return options.log.push(text()); } };
}
s = a:w " " b:w &{ return helpers.check(); } { return [a, b, node("s")]; }
w = [a-z]+ { helpers.check(); return [node("w"), new Word().plain()]; }`,
    accepts: ["ab cd"],
    rejects: ["ab no"],
  },
  {
    name: "helpers handed to functions of the global initializer",
    grammar: `{{ function build(read, where, fail) { if (read() === "b") fail("no"); return [read(), where()]; } }}\ns = "<" @w\nw = . { return build(text, location, error); }`,
    accepts: ["<a"],
    rejects: ["<b"],
  },
  {
    name: "error() ends the parse, also from a lookahead",
    grammar: `s = !bad "a" / &bad "b" / bad / .\nbad = [ab] { error("bad"); }`,
    accepts: ["c"],
    rejects: ["a", "b"],
  },
  {
    name: "error() that code catches",
    grammar: `s = !caught "b" / caught "!"\ncaught = "a" { try { error("bad"); } catch { return "caught"; } }`,
    accepts: ["a!", "b"],
  },
  {
    name: "exceptions of the grammar's own",
    grammar: `s = "a" { throw new RangeError("own"); } / "b" { return missing; } / .`,
    accepts: ["c"],
    rejects: ["a", "b"],
  },

  // What real grammars do
  {
    name: "side effects in alternatives that fail",
    grammar: `s = n "x" / n "y" / !n "z" / &n n\nn = "(" s ")" { options.log.push("group"); } / "a" { options.log.push(offset()); }`,
    accepts: ["ax", "ay", "z", "a", "((a))y"],
    rejects: ["(a", "aq"],
  },
  {
    name: "state that is fresh for each parse",
    grammar: `{ let state = 0; var stack = []; function push() { stack.push(state++); } }\ns = ("a" { push(); } / "b" { state += 10; stack = [...stack, "b"]; })* { return [state, stack]; }`,
    accepts: ["aba", "aba", ""],
  },
  {
    name: "labels that are assigned or declared again",
    grammar: `s = a:. b:(c:. { a = a + c; return a; }) &{ a = 0; return true; } d:. { var b = b + "!", d; for (var a of [a + a]); return [a, b, d]; }`,
    accepts: ["xyz"],
  },
  {
    name: "results that their parents change",
    grammar: `s = a:e "!" { a.push("!"); return a; } / e\ne = "(" a:s ")" { a.push("()"); return a; } / "x"+`,
    accepts: ["x", "((x)!)", "((xx))!"],
  },
  {
    name: "labels named like helpers and fields",
    grammar: `s = text:. options:. type:. start:. end:. location:. error:. input:. range:. offset:. expected:. rest:t { return { text, options, type, start, end, location, error, input, range, offset, expected, rest }; }
t = type:. start:. u\nu = . { return [text(), location(), range(), offset()]; }`,
    accepts: ["abcdefghijklmn"],
  },
  {
    name: "labels named like what a parser holds",
    grammar: `s = pos:. mark:. FAILED:. parser:. undefined:. Bär:. a$b:. x:(!"z" "y") { return [pos, mark, FAILED, parser, undefined, Bär, a$b, x]; }`,
    accepts: ["abcdefgy"],
  },
  {
    name: "rules named like keywords, or alike",
    grammar: `start = null class string STRING Error token returns skipping until nothing constructor __proto__ Bär Bar a$ a_ \\u0041
null = "0" { return null; }\nclass = "1"\nstring = "2" "2"\nSTRING = "3" "3"\nError = "4" "4"\ntoken = "5" token?
returns = "6"\nskipping = "7"\nuntil = "8"\nnothing = "9"\nconstructor = "a"\n__proto__ = "b"\nBär = "c"\nBar = "d"\na$ = "e"\na_ = "f"\nA = "g"`,
    accepts: ["01223344556789abcdefg"],
  },
  {
    name: "a global initializer that declares what a parser module has",
    grammar: `{{ function parse(x) { return x + 1; } const locate = 2, END = 3; class Parser {} class ParseError {} function quote() { return 4; } const state = 5; }}
{ const more = { locate, parse }; }
s = "a" { return [parse(0), locate, END, typeof Parser, typeof ParseError, quote(), state, more.locate]; }`,
    accepts: ["a"],
    rejects: ["b"],
  },
  {
    name: "a global initializer that declares what a helper hides",
    grammar: `{{ const text = "own", range = "own"; function error() { return [text, range, { text }]; } function own() { return error(); } }}\ns = "a" { return [text(), range(), own()]; } / "b" { error("no"); }`,
    accepts: ["a"],
    rejects: ["b"],
  },
  {
    name: "an initializer that replaces helpers",
    grammar: `{ function text() { return "own"; } function range(a, b) { return [a, b, offset()]; } function location() { return { text }.text(); } }\ns = "a" { return [text(), range(1, 2), location()]; }`,
    accepts: ["a"],
  },
  {
    name: "an optional byte-order mark",
    grammar: r`s = "\uFEFF"? @"a"`,
    accepts: ["\uFEFFa", "a"],
  },
  {
    name: "an initializer of pure functions",
    grammar: `{ function list(head, tail) { var all = [head]; tail.forEach((item) => all.push(item[1])); return all; } }
s = l "!" / l\nl = "(" head:s tail:("," s)* ")" { return list(head, tail); } / "x"`,
    accepts: ["((x,x!),(x))!"],
    rejects: ["(x,)"],
  },
];
