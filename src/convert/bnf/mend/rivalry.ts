// Looks for the texts that could mislead a PEG at one decision: those where one way matches (the
// rival), though another is the right one. Both are followed over the same symbols until they part.

import { END, type Mask } from "./alphabet.js";
import type { Language, Sample } from "./language.js";
import type { Fork, Machine, State, Way } from "./network.js";
import type { Sentences } from "./sentences.js";

/** How many callers outward a search goes, and how many texts it takes from one step. */
const MAX_CALLERS = 24;
const TEXTS_PER_STEP = 3;

/** A state with the states to return to. At the bottom, a frame stands for the unknown caller. */
class Frame {
  readonly state: State;
  readonly below: Frame | null;
  /** How many callers of the decision's rule have been returned to. */
  readonly level: number;
  readonly first: Mask;
  readonly rest: number;
  /** The state of the lowest frame above the bottom. */
  readonly base: number;
  visit = 0;
  private above: Map<State, Frame> | null = null;

  constructor(state: State, below: Frame | null, level: number) {
    this.state = state;
    this.below = below;
    this.level = level;
    this.first = !below
      ? state.machine.follow
      : state.canExit
        ? state.first | below.first
        : state.first;
    this.rest = state.rest + (below?.rest ?? 0);
    this.base = below?.below ? below.base : state.id;
  }

  push(state: State): Frame {
    this.above ??= new Map();
    let frame = this.above.get(state);
    if (!frame) this.above.set(state, (frame = new Frame(state, this, this.level)));
    return frame;
  }
}

interface Step {
  rival: Frame[];
  right: Frame[];
  /** The callers assumed so far, innermost first. */
  sites: State[];
  text: number[];
  /** The rival has come to its end, so that a PEG would keep it. */
  hasMatched: boolean;
  /** After assuming a caller, only what that caller can read is new. */
  only: Mask;
}

interface Move extends Pick<Step, "rival" | "right"> {
  symbol: number;
}

/** Where some frames can be before the next symbol. */
interface Front {
  readers: Frame[];
  reads: Mask;
  /** Set if one can return to a caller that is not yet known. */
  bottom: Frame | null;
  hasMatched: boolean;
}

export class Rivalry {
  private readonly language: Language;
  private readonly sentences: Sentences;
  private readonly bottoms = new Map<Machine, Frame[]>();
  private visit = 0;

  constructor(language: Language, sentences: Sentences) {
    this.language = language;
    this.sentences = sentences;
  }

  /** The ways after `rival`, or all the others, that it could be mistaken for. */
  contenders({ ways, state }: Fork, rival: Way, looksBack: boolean): Way[] {
    const firstOf = ({ from }: Way): Mask =>
      from.first | (from.canExit ? state.machine.follow : 0n);
    const others = looksBack
      ? ways.filter((way) => way !== rival)
      : ways.slice(ways.indexOf(rival) + 1);
    const own = firstOf(rival);
    return rival.to && isEmptyWay(rival)
      ? others
      : others.filter((way) => (firstOf(way) & own) !== 0n);
  }

  /** Shortest first, for at most `effort` steps, and until the work done reaches `limit`. */
  texts(fork: Fork, rival: Way, others: Way[], effort: number, limit: number): Sample[] {
    const { language } = this;
    this.bottoms.clear();
    const bottom = this.bottomOf(fork.state.machine, 0);
    const finish = rival.to && bottom.push(rival.to);
    const samples: Sample[] = [];
    const seen = new Set<string>();
    const queue: Step[][] = [];
    const add = (step: Step, extra: string): void => {
      const key = `${keyOf(step.rival)} ${keyOf(step.right)} ${step.hasMatched} ${extra}`;
      if (seen.has(key)) return;
      seen.add(key);
      // Until the rival has matched there is nothing to learn, so the steps nearest to that go first.
      const rest = step.hasMatched ? 0 : restOf(step.rival);
      if (rest < Infinity)
        (queue[step.text.length + Math.floor(2 * rest) + step.sites.length] ??= []).push(step);
    };
    const right = others.map(({ from }) => bottom.push(from));
    add(
      {
        rival: [bottom.push(rival.from)],
        right,
        sites: [],
        text: [],
        hasMatched: !finish,
        only: language.alphabet.all,
      },
      "",
    );
    for (
      let count = 0;
      count < effort && (language.steps < limit || samples.length === 0);
      count++
    ) {
      const step = queue.find((steps) => steps?.length > 0)?.shift();
      if (!step) break;
      this.visit++;
      const theirs = this.front(step.rival, step.sites, finish, true);
      // What both can go on with in the very same way loses nothing, and is passed over here.
      const ours = this.front(step.right, step.sites, null, false);
      const hasMatched = step.hasMatched || theirs.hasMatched;
      if (hasMatched) samples.push(...this.partings(fork, step, ours, theirs));
      for (const { symbol, ...next } of this.moves(ours, theirs, step.only))
        add(
          {
            ...next,
            sites: step.sites,
            text: [...step.text, symbol],
            hasMatched,
            only: language.alphabet.all,
          },
          "",
        );
      const open =
        ((ours.bottom ? theirs.reads : 0n) | (theirs.bottom ? ours.reads : 0n)) & step.only;
      const outer = (ours.bottom ?? theirs.bottom)?.state.machine;
      if (open === 0n || !outer || step.sites.length >= MAX_CALLERS) continue;
      for (const site of outer.sites) {
        const only = open & this.returnTo(site, step.sites.length).first;
        if (only !== 0n)
          add({ ...step, sites: [...step.sites, site], hasMatched, only }, `${site.id}`);
      }
    }
    return samples;
  }

  private bottomOf(machine: Machine, level: number): Frame {
    let frames = this.bottoms.get(machine);
    if (!frames) this.bottoms.set(machine, (frames = []));
    return (frames[level] ??= new Frame(machine.exit, null, level));
  }

  private returnTo(site: State, level: number): Frame {
    return this.bottomOf(site.machine, level + 1).push(site.next[0] as State);
  }

  private front(frames: Frame[], sites: State[], finish: Frame | null, isRival: boolean): Front {
    const front: Front = { readers: [], reads: 0n, bottom: null, hasMatched: false };
    const waiting = frames.toReversed();
    for (let frame = waiting.pop(); frame; frame = waiting.pop()) {
      if (frame.visit === this.visit) continue;
      frame.visit = this.visit;
      this.language.steps += 6;
      front.hasMatched ||= frame === finish;
      const { state, below, level } = frame;
      const site = sites[level];
      if (!below) {
        if (site) waiting.push(this.returnTo(site, level));
        else front.bottom = frame;
      } else if (state.calls)
        waiting.push(below.push(state.next[0] as State).push(state.calls.entry));
      else if (state === state.machine.exit) waiting.push(below);
      else if (state.rest < Infinity) {
        if (state.reads !== 0n) front.readers.push(frame);
        front.reads |= state.reads;
        // A text has a blank after each token, but the PEG may take a token for two.
        if (state.reads === 0n || (state.isGap && isRival))
          for (const next of state.next) waiting.push(below.push(next));
      }
    }
    return front;
  }

  /** For each kind of symbol that both can read, one such symbol and where they then are. */
  private moves(ours: Front, theirs: Front, only: Mask): Move[] {
    const shared = ours.reads & theirs.reads & only & ~1n;
    if (shared === 0n) return [];
    const [right, rival] = [ours, theirs].map(({ readers }) =>
      readers.filter(({ state }) => (state.reads & shared) !== 0n),
    ) as [Frame[], Frame[]];
    let kinds = [shared];
    for (const mask of new Set([...right, ...rival].map(({ state }) => state.reads)))
      kinds = kinds.flatMap((kind) => [kind & mask, kind & ~mask]).filter((kind) => kind !== 0n);
    this.language.steps += kinds.length * (right.length + rival.length + 20) * 4;
    const past = (frames: Frame[], kind: Mask): Frame[] =>
      frames.filter(({ state }) => (state.reads & kind) !== 0n).map(stepped);
    const moves = kinds.map((kind): Move => ({
      symbol: this.language.alphabet.symbolsOf(kind)[0] as number,
      right: past(right, kind),
      rival: past(rival, kind),
    }));
    // Where both read the same rule, such as a whole expression, it is enough to get through it.
    const inStep = moves.filter(isInStep).toSorted((a, b) => restOf(a.right) - restOf(b.right));
    const other =
      inStep.length > 1 && this.sentences.below(3) === 0
        ? 1 + this.sentences.below(inStep.length - 1)
        : 0;
    return moves.filter((move) => [-1, 0, other].includes(inStep.indexOf(move)));
  }

  /** Texts that go on from here as the right way does, if possible where the rival cannot. */
  private partings(fork: Fork, { text, sites, right }: Step, ours: Front, theirs: Front): Sample[] {
    const { sentences } = this;
    const { alphabet } = this.language;
    const possible = theirs.reads | (theirs.bottom?.first ?? 0n);
    const ends: [Frame, number[]][] = ours.bottom ? [[ours.bottom, text]] : [];
    let taken = 0n;
    const offset = sentences.below(ours.readers.length + 1);
    for (const avoided of [possible, theirs.reads]) {
      for (const frame of [...ours.readers.slice(offset), ...ours.readers.slice(0, offset)]) {
        const own = frame.state.reads & ~avoided & ~taken;
        if (own === 0n || ends.length >= TEXTS_PER_STEP) continue;
        taken |= own;
        ends.push([stepped(frame), [...text, alphabet.symbolsOf(own)[0] ?? END]]);
      }
    }
    const [nearest] = right.toSorted((a, b) => a.rest - b.rest);
    if (ends.length === 0 && nearest) ends.push([nearest, text]);
    return ends.flatMap(([top, middle]) => {
      const stack: State[] = [];
      for (let frame = top; frame.below; frame = frame.below) stack.push(frame.state);
      const spare = sentences.below(4) === 0 ? 12 : 0;
      return sentences.around(fork.state, sites, middle, stack, top.level, spare) ?? [];
    });
  }
}

function stepped({ state, below }: Frame): Frame {
  return (below as Frame).push(state.next[0] as State);
}

function restOf(frames: Frame[]): number {
  return frames.reduce((least, { rest }) => Math.min(least, rest), Infinity);
}

function isInStep({ right, rival }: Move): boolean {
  const [ours, theirs] = [right, rival].map(
    (frames) =>
      new Set(frames.map(({ state, below }) => state.id * 2 ** 20 + (below?.state.id ?? 0))),
  ) as [Set<number>, Set<number>];
  return ours.size === theirs.size && [...ours].every((key) => theirs.has(key));
}

function isEmptyWay({ from, to }: Way): boolean {
  return from.rest === to?.rest;
}

/** Steps that differ only in the middle of their stacks count as one, which keeps them finite. */
function keyOf(frames: Frame[]): number {
  const hashes = new Set(
    frames.map(({ state, below, base }) => (state.id * 8191 + (below?.state.id ?? 0)) * 131 + base),
  );
  let key = 0;
  for (const hash of hashes)
    key = (key + Math.imul(hash ^ (hash >>> 7), 0x9e3779b1 + 2 * hash)) | 0;
  return key;
}
