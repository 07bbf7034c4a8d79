// Lists with a separator.

import { partOf } from "../base/pieces.js";
import { Literals } from "./literals.js";

export abstract class Lists extends partOf("Parser", Literals) {
  /** One item or more. An array that `push` has grown has room for 17, hence the short cases. */
  separated<T>(separator: string, item: () => T): T[] {
    const first = item();
    if (!this.eat(separator)) return [first];
    const items = [first, item()];
    if (!this.eat(separator)) return items;
    do items.push(item());
    while (this.eat(separator));
    return items.slice();
  }
}
