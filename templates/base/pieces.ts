// How a template says that its members belong to a class of the module.

type Piece = abstract new (...parameters: never[]) => object;

type MembersOf<Pieces> = Pieces extends [infer First extends Piece, ...infer Others]
  ? InstanceType<First> & MembersOf<Others>
  : object;

/** `class Verbs extends partOf("Parser", Cursor)` adds members to `Parser`, and needs `Cursor`. */
export declare function partOf<Needed extends Piece[]>(
  owner: string,
  ...needed: Needed
): abstract new (...parameters: unknown[]) => MembersOf<Needed>;
