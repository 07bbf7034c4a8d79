// The tree of grammars/json.peg, which the peers build or are converted to.

interface Span {
  start: number;
  end: number;
}

export type StringNode = Span & { type: "String"; raw: string; value: string };
export type Member = Span & { type: "Member"; key: Value; value: Value };
export type Value =
  | StringNode
  | (Span & { type: "Object"; members: Member[] })
  | (Span & { type: "Array"; items: Value[] })
  | (Span & { type: "Number"; raw: string; value: number })
  | (Span & { type: "Constant"; raw: string });
