// For a grammar with %state.

import { partOf } from "../base/pieces.js";
import { Cursor } from "../parser/cursor.js";
import { isSameState } from "../parser/state.js";

export abstract class Stateful extends partOf("EditorParser", Cursor) {
  hasStateOf(other: { state: unknown }): boolean {
    return isSameState(this.state, other.state);
  }
}
