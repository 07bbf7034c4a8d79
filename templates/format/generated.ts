// What the emitter writes for --formatter, declared so that the templates can be checked.

import type { Entry } from "../base/log.js";
import { Parser } from "../parser/parser.js";
import type { Role } from "./roles.js";

export declare class LayoutParser extends Parser {
  logged: Entry | undefined;
  endOfRemark(pos: number): number;
}

export declare const ROLES: Role[];
export declare const OUTER_GAPS: Map<string | undefined, number>;
