// Calls the functions of a module that runs in a process of its own. Whatever that process does,
// such as writing to standard output, exiting or never returning, the server goes on.

import { fork, type ChildProcess } from "node:child_process";

type Functions<Api> = { [Name in keyof Api]: (...args: never[]) => unknown };
type Reply = { result: unknown } | { failure: string };

/** A call that gave no result. Its message can follow a subject: "took more than 5 s". */
export class CallFailure extends Error {}

const running = new Set<ChildProcess>();

/** For the server's own end, which a process in an endless loop would not notice. */
export function stopSubprocesses(): void {
  for (const child of running) child.kill("SIGKILL");
}

export class Subprocess<Api extends Functions<Api>> {
  private readonly module: URL;
  private child: ChildProcess | undefined;
  private begin: (() => Promise<unknown>) | undefined;
  private last: Promise<unknown> = Promise.resolve();

  /** The module must call `serve`. */
  constructor(module: URL) {
    this.module = module;
  }

  /** Calls take turns, and the first after a failure starts a new process. */
  call<Name extends keyof Api>(
    seconds: number,
    name: Name,
    ...args: Parameters<Api[Name]>
  ): Promise<Awaited<ReturnType<Api[Name]>>> {
    const result = this.last.then(async () => {
      if (!this.child) await this.begin?.();
      return this.send(seconds, { name, args });
    });
    this.last = result.catch(() => {});
    return result as Promise<Awaited<ReturnType<Api[Name]>>>;
  }

  /** Sets the call that each later process gets first. */
  beginWith<Name extends keyof Api>(
    seconds: number,
    name: Name,
    ...args: Parameters<Api[Name]>
  ): void {
    this.begin = () => this.send(seconds, { name, args });
  }

  /** Ends the process once the calls so far are answered. */
  close(): void {
    void this.last.then(() => this.stop());
  }

  private stop(): void {
    this.child?.kill("SIGKILL");
    this.child = undefined;
  }

  private start(): ChildProcess {
    // Both of its output streams go to the server's standard error.
    const stdio = ["ignore", 2, 2, "ipc"] as const;
    const child = fork(this.module, { stdio: [...stdio], serialization: "advanced", execArgv: [] });
    running.add(child);
    const forget = (): void => {
      running.delete(child);
      if (this.child === child) this.child = undefined;
    };
    return child.on("exit", forget).on("error", forget);
  }

  private send(seconds: number, request: object): Promise<unknown> {
    const child = (this.child ??= this.start());
    return new Promise((resolve, reject) => {
      const settle = (reply: Reply): void => {
        clearTimeout(timer);
        child.off("message", settle).off("exit", onEnd).off("error", onEnd);
        if ("failure" in reply) reject(new CallFailure(reply.failure));
        else resolve(reply.result);
      };
      const abandon = (failure: string): void => {
        this.stop();
        settle({ failure });
      };
      const onEnd = (): void => abandon("ended its process");
      const timer = setTimeout(abandon, seconds * 1000, `took more than ${seconds} s`);
      child.on("message", settle).on("exit", onEnd).on("error", onEnd).send(request);
    });
  }
}

/** The other side: answers calls until the server goes. */
export function serve<Api extends Functions<Api>>(api: Api): void {
  const send = process.send?.bind(process);
  // A library that finds this function takes the server for its own supervisor.
  delete process.send;
  const answer = async (name: keyof Api, args: never[]): Promise<void> => {
    try {
      send?.({ result: await api[name](...args) });
    } catch (thrown) {
      send?.({ failure: `failed with ${String(thrown).split("\n", 1)[0]}` });
    }
  };
  process.on("message", ({ name, args }: { name: keyof Api; args: never[] }) => {
    void answer(name, args);
  });
  process.on("disconnect", () => process.exit());
}
