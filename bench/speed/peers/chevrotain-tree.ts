import { EmbeddedActionsParser, type IOrAlt, type IToken } from "chevrotain";
import {
  Colon,
  Comma,
  False,
  LeftBrace,
  LeftBracket,
  Null,
  NumberToken,
  parseWith,
  RightBrace,
  RightBracket,
  StringToken,
  TOKENS,
  True,
} from "./chevrotain-lexer.js";
import { unquote } from "./decode.js";
import type { Member, StringNode, Value } from "./json-tree.js";

class TreeParser extends EmbeddedActionsParser {
  private readonly values: IOrAlt<Value>[] = [
    { ALT: () => stringNode(this.CONSUME(StringToken)) },
    { ALT: () => numberNode(this.CONSUME(NumberToken)) },
    { ALT: () => this.SUBRULE(this.object) },
    { ALT: () => this.SUBRULE(this.array) },
    { ALT: () => constantNode(this.CONSUME(True)) },
    { ALT: () => constantNode(this.CONSUME(False)) },
    { ALT: () => constantNode(this.CONSUME(Null)) },
  ];

  readonly value = this.RULE("value", (): Value => this.OR(this.values));

  private readonly object = this.RULE("object", (): Value => {
    const start = this.CONSUME(LeftBrace).startOffset;
    const members: Member[] = [];
    this.OPTION(() => {
      members.push(this.SUBRULE(this.member));
      this.MANY(() => {
        this.CONSUME(Comma);
        members.push(this.SUBRULE2(this.member));
      });
    });
    return { type: "Object", members, start, end: this.CONSUME(RightBrace).startOffset + 1 };
  });

  private readonly member = this.RULE("member", (): Member => {
    const key = stringNode(this.CONSUME(StringToken));
    this.CONSUME(Colon);
    const value = this.SUBRULE(this.value);
    return { type: "Member", key, value, start: key.start, end: value.end };
  });

  private readonly array = this.RULE("array", (): Value => {
    const start = this.CONSUME(LeftBracket).startOffset;
    const items: Value[] = [];
    this.OPTION(() => {
      items.push(this.SUBRULE(this.value));
      this.MANY(() => {
        this.CONSUME(Comma);
        items.push(this.SUBRULE2(this.value));
      });
    });
    return { type: "Array", items, start, end: this.CONSUME(RightBracket).startOffset + 1 };
  });

  constructor() {
    super(TOKENS, { maxLookahead: 1 });
    this.performSelfAnalysis();
  }
}

function stringNode({ image: raw, startOffset: start }: IToken): StringNode {
  return { type: "String", raw, value: unquote(raw), start, end: start + raw.length };
}

function numberNode({ image: raw, startOffset: start }: IToken): Value {
  return { type: "Number", raw, value: Number(raw), start, end: start + raw.length };
}

function constantNode({ image: raw, startOffset: start }: IToken): Value {
  return { type: "Constant", raw, start, end: start + raw.length };
}

const parser = new TreeParser();

export function parse(source: string): Value {
  return parseWith(parser, source);
}
