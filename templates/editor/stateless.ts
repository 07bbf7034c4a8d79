// For a grammar without %state.

import { partOf } from "../base/pieces.js";

export abstract class Stateless extends partOf("EditorParser") {
  hasStateOf(_other: unknown): boolean {
    return true;
  }
}
