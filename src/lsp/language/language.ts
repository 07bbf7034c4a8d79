// The grammar that a server follows: loaded again when it changes, and kept while a change is faulty.

import { nextChange, snapshotOf } from "../../tools/watch.js";
import { Subprocess, type CallFailure } from "../subprocess.js";
import type { Loading, Runner, Settings } from "./runner.js";

const MAX_LOAD_SECONDS = 120;
/** Even the slowest grammars read ten times as many characters in a second. */
const CHARACTERS_A_SECOND = 50_000;
const MIN_SECONDS = 3;

export interface Listener {
  onLoad(): void;
  onFault(fault: string, hasOlder: boolean): void;
}

type Question = Exclude<keyof Runner, "load">;

export class Language {
  private readonly settings: Settings;
  /** Runs the last grammar that was sound. */
  private sound: Subprocess<Runner> | undefined;
  private firstLoad: Promise<unknown> = Promise.resolve();

  constructor(settings: Settings) {
    this.settings = settings;
  }

  async follow({ onLoad, onFault }: Listener): Promise<never> {
    for (let isFirst = true; ; isFirst = false) {
      // Taken first, so that an edit during the load is not missed.
      const snapshot = snapshotOf(this.settings.grammarPath);
      const loading = this.load();
      if (isFirst) this.firstLoad = loading;
      const fault = await loading;
      if (fault === null) onLoad();
      else onFault(fault, this.sound !== undefined);
      await nextChange([snapshot]);
    }
  }

  /** Null while no grammar has been sound. Rejects with a CallFailure if its code does not return. */
  async ask<Name extends Question>(
    name: Name,
    ...args: Parameters<Runner[Name]>
  ): Promise<Awaited<ReturnType<Runner[Name]>> | null> {
    await this.firstLoad;
    const seconds = MIN_SECONDS + Math.round(args[0].text.length / CHARACTERS_A_SECOND);
    return this.sound?.call(seconds, name, ...args) ?? null;
  }

  /** Gives the fault, if there is one. */
  private async load(): Promise<string | null> {
    const runner = new Subprocess<Runner>(new URL("./runner.js", import.meta.url));
    const loading = await runner
      .call(MAX_LOAD_SECONDS, "load", this.settings, new Map())
      .catch((failure: CallFailure): Loading => ({ fault: `Loading it ${failure.message}` }));
    if ("fault" in loading) {
      runner.close();
      return loading.fault;
    }
    // By the time that a process has to be replaced, the files on disk may be faulty.
    runner.beginWith(MAX_LOAD_SECONDS, "load", this.settings, loading.files);
    this.sound?.close();
    this.sound = runner;
    return null;
  }
}
