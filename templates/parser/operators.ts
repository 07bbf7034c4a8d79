// Binary operators that are looked up in a table.

import { quote } from "../base/failure.js";
import { partOf } from "../base/pieces.js";
import { Literals } from "./literals.js";

/** Operators of one level. `name` is what errors call them. */
interface Level<Text = string, Type = string> {
  texts: Text[];
  builds: Type;
  level: number;
  groupsRight?: boolean;
  name?: string;
}

export type Operator<Text = string, Type = string> = Level<Text, Type> & { text: Text };

export function operatorTable<Text extends string, Type extends string>(
  levels: Level<Text, Type>[],
): Map<string, Operator<Text, Type>> {
  const table = new Map<string, Operator<Text, Type>>();
  for (const level of levels) for (const text of level.texts) table.set(text, { ...level, text });
  return table;
}

/** Finds an operator also where it begins a longer literal, as "<" does in "a<-b". */
export function alsoWithin<T>(longer: [string, string][], table: Map<string, T>): Map<string, T> {
  for (const [literal, text] of longer) table.set(literal, table.get(text) as T);
  return table;
}

export abstract class Operators extends partOf("Parser", Literals) {
  /** Whether an operator comes next that binds at least as tightly as `level`. */
  atOperator(operators: Map<string, Operator>, level = 0): boolean {
    const found = operators.get(this.next);
    if (found && found.level >= level && this.sees(found.text)) return true;
    if (this.pos < this.failure.pos) return false;
    for (const own of operators.values())
      if (own.level >= level) this.miss(own.name ?? quote(own.text));
    return false;
  }

  takeOperator<T extends Operator>(operators: Map<string, T>): T {
    const operator = operators.get(this.next) ?? this.fail();
    this.advanceTo(this.pos + operator.text.length);
    return operator;
  }
}
