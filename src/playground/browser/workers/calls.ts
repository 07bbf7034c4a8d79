// Calls from the page to the functions of a worker.

type Functions<Api> = { [Name in keyof Api]: (...args: never[]) => unknown };
type Reply = { id: number; result?: unknown; failure?: string };

/** The worker was ended before it answered. */
export class Stopped extends Error {}

export class Remote<Api extends Functions<Api>> {
  private readonly worker: Worker;
  private readonly waiting = new Map<number, (reply: Reply | null) => void>();
  private lastId = 0;
  private isStopped = false;

  constructor(scriptUrl: string) {
    this.worker = new Worker(scriptUrl);
    this.worker.addEventListener("message", ({ data }: MessageEvent<Reply | null>) => {
      if (data) this.waiting.get(data.id)?.(data);
    });
  }

  call<Name extends keyof Api>(
    name: Name,
    ...args: Parameters<Api[Name]>
  ): Promise<Awaited<ReturnType<Api[Name]>>> {
    return new Promise((resolve, reject) => {
      if (this.isStopped) throw new Stopped();
      const id = ++this.lastId;
      this.waiting.set(id, (reply) => {
        this.waiting.delete(id);
        if (!reply) reject(new Stopped());
        else if (reply.failure !== undefined) reject(new Error(reply.failure));
        else resolve(reply.result as Awaited<ReturnType<Api[Name]>>);
      });
      this.worker.postMessage({ id, name, args });
    });
  }

  stop(): void {
    this.isStopped = true;
    this.worker.terminate();
    for (const settle of this.waiting.values()) settle(null);
  }
}

/** The worker's side. */
export function serve<Api extends Functions<Api>>(api: Api): void {
  const reply: (message: Reply) => void = postMessage.bind(self);
  const answer = async (id: number, name: keyof Api, args: never[]): Promise<void> => {
    try {
      reply({ id, result: await api[name](...args) });
    } catch (thrown) {
      reply({ id, failure: String(thrown) });
    }
  };
  addEventListener("message", ({ data: { id, name, args } }) => void answer(id, name, args));
}
