// Binary operators that are looked up in a table.

import { quote } from "../base/failure.js";
import { partOf } from "../base/pieces.js";
import { Literals } from "./literals.js";

/** A higher level binds tighter. `name` is what errors call it. */
export interface Operator<Text extends string = string, Type extends string = string> {
  text: Text;
  builds: Type;
  level: number;
  groupsRight?: boolean;
  name?: string;
}

/** Operators of one level, with what they have in common. */
type Level<Text extends string, Type extends string> = Omit<Operator<Text, Type>, "text"> & {
  texts: Text[];
};

export function operatorTable<Text extends string, Type extends string>(
  levels: Level<Text, Type>[],
): Map<string, Operator<Text, Type>> {
  const operators = levels.flatMap(({ texts, builds, level, groupsRight = false, name = "" }) =>
    texts.map((text) => ({ text, builds, level, groupsRight, name })),
  );
  return new Map(operators.map((operator) => [operator.text, operator]));
}

export abstract class Operators extends partOf("Parser", Literals) {
  /** Whether one of `operators` comes next that binds at least as tightly as `level`. */
  atOperator(operators: Map<string, Operator>, level = 0): boolean {
    if ((this.findOperator(operators)?.level ?? -1) >= level) return true;
    if (this.pos < this.failure.pos) return false;
    for (const own of operators.values())
      if (own.level >= level) this.miss(own.name === "" ? quote(own.text) : own.name);
    return false;
  }

  takeOperator<T extends Operator>(operators: Map<string, T>): T {
    const operator = this.findOperator(operators) ?? this.fail();
    this.advanceTo(this.pos + operator.text.length);
    return operator;
  }

  /** The longest: in "a<-b" that is "<", though "<-" may be another literal. */
  findOperator<T extends Operator>(operators: Map<string, T>): T | undefined {
    let text = this.next;
    while (text.length > 1 && !(operators.has(text) && this.sees(text))) text = text.slice(0, -1);
    return this.sees(text) ? operators.get(text) : undefined;
  }
}
