import { EmbeddedActionsParser, type IOrAlt } from "chevrotain";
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
import { setMember, unquote } from "./decode.js";

class ValueParser extends EmbeddedActionsParser {
  private readonly values: IOrAlt<unknown>[] = [
    { ALT: () => unquote(this.CONSUME(StringToken).image) },
    { ALT: () => Number(this.CONSUME(NumberToken).image) },
    { ALT: () => this.SUBRULE(this.object) },
    { ALT: () => this.SUBRULE(this.array) },
    { ALT: () => (this.CONSUME(True), true) },
    { ALT: () => (this.CONSUME(False), false) },
    { ALT: () => (this.CONSUME(Null), null) },
  ];

  readonly value = this.RULE("value", (): unknown => this.OR(this.values));

  private readonly object = this.RULE("object", (): unknown => {
    const object: Record<string, unknown> = {};
    this.CONSUME(LeftBrace);
    this.OPTION(() => {
      const firstKey = unquote(this.CONSUME(StringToken).image);
      this.CONSUME(Colon);
      setMember(object, firstKey, this.SUBRULE(this.value));
      this.MANY(() => {
        this.CONSUME(Comma);
        const key = unquote(this.CONSUME2(StringToken).image);
        this.CONSUME2(Colon);
        setMember(object, key, this.SUBRULE2(this.value));
      });
    });
    this.CONSUME(RightBrace);
    return object;
  });

  private readonly array = this.RULE("array", (): unknown => {
    const items: unknown[] = [];
    this.CONSUME(LeftBracket);
    this.OPTION(() => {
      items.push(this.SUBRULE(this.value));
      this.MANY(() => {
        this.CONSUME(Comma);
        items.push(this.SUBRULE2(this.value));
      });
    });
    this.CONSUME(RightBracket);
    return items;
  });

  constructor() {
    super(TOKENS, { maxLookahead: 1 });
    this.performSelfAnalysis();
  }
}

const parser = new ValueParser();

export function parse(source: string): unknown {
  return parseWith(parser, source);
}
