// Keeps a parser running in a worker, and replaces the worker when it has to be stopped.

import { Remote } from "../workers/calls.js";
import type { Parser } from "../workers/generator.js";
import type { Runner } from "../workers/runner.js";
import { byId } from "./dom.js";

/** After this long, a call can be stopped: by the button, or by an edit. */
const SLOW_MILLISECONDS = 500;
const MAX_MILLISECONDS = 10_000;

export class Running {
  private readonly scriptUrl: string;
  private readonly button = byId("stop");
  private program: { parser: Parser; imported: string } | undefined;
  private worker: { remote: Remote<Runner>; loaded: Promise<void> } | undefined;

  constructor(scriptUrl: string) {
    this.scriptUrl = scriptUrl;
    this.button.addEventListener("click", () => this.stop());
  }

  get hasParser(): boolean {
    return this.program !== undefined;
  }

  use(parser: Parser | null, imported = ""): void {
    this.stop();
    this.program = parser ? { parser, imported } : undefined;
  }

  stopIfSlow(): void {
    if (!this.button.hidden) this.stop();
  }

  /** Rejects with `Stopped` if the worker is ended first. */
  async call<Name extends Exclude<keyof Runner, "load">>(
    name: Name,
    ...args: Parameters<Runner[Name]>
  ): Promise<Awaited<ReturnType<Runner[Name]>>> {
    const { remote, loaded } = (this.worker ??= this.start());
    const timers = [
      setTimeout(() => (this.button.hidden = false), SLOW_MILLISECONDS),
      setTimeout(() => this.stop(), MAX_MILLISECONDS),
    ];
    try {
      await loaded;
      return await remote.call(name, ...args);
    } finally {
      for (const timer of timers) clearTimeout(timer);
      this.button.hidden = true;
    }
  }

  private start(): NonNullable<Running["worker"]> {
    if (!this.program) throw new Error("There is no parser");
    const { parser, imported } = this.program;
    const remote = new Remote<Runner>(this.scriptUrl);
    return { remote, loaded: remote.call("load", parser.script, imported, parser.tag) };
  }

  private stop(): void {
    this.worker?.remote.stop();
    this.worker = undefined;
  }
}
