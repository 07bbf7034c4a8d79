// The page's state, as it stands in the fragment of its address.

import { pack, unpack } from "../packing.js";

export const TABS = ["tree", "code", "diagram", "formatted"] as const;

export type Tab = (typeof TABS)[number];

export interface State {
  /** The grammar's files by path, its own first. */
  grammars: Record<string, string>;
  input: string;
  start: string | undefined;
  tab: Tab;
}

const MAX_BYTES = 8_000_000;
const TRUSTED = "gen-parser trusted grammar";

export async function addressOf(state: State): Promise<string> {
  return `${location.href.replace(/#.*/, "")}#${await pack(JSON.stringify(state))}`;
}

/** Null if the fragment is not one that the page has made. Anyone can have written it. */
export async function stateIn(fragment: string): Promise<State | null> {
  try {
    const { grammars, input, start, tab } = JSON.parse(await unpack(fragment, MAX_BYTES)) as State;
    const files = Object.entries(grammars);
    if (files.length === 0 || !files.every(([path]) => path.startsWith("/"))) return null;
    return {
      grammars: Object.fromEntries(files.map(([path, text]) => [path, asEdited(text)])),
      input: asEdited(input),
      start: typeof start === "string" ? start : undefined,
      tab: TABS.includes(tab) ? tab : "tree",
    };
  } catch {
    return null;
  }
}

/** Offsets must count the text that an editor holds, whose lines all end in "\n". */
export function asEdited(text: string): string {
  return text.replace(/^\uFEFF/, "").replace(/\r\n?/g, "\n");
}

/** So that the reader's own work runs again after a reload, as a stranger's link does not. */
export function rememberAsTrusted({ grammars }: State): void {
  try {
    sessionStorage.setItem(TRUSTED, JSON.stringify(grammars));
  } catch {
    // Without storage, a reload asks for one more click.
  }
}

export function wasTrusted({ grammars }: State): boolean {
  try {
    return sessionStorage.getItem(TRUSTED) === JSON.stringify(grammars);
  } catch {
    return false;
  }
}
