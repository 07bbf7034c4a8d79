import { type ChildProcess, fork } from "node:child_process";

type Reply<Answer> = { answer: Answer } | { failure: string };

const PATIENCE_SECONDS = 60;

/** A plain Node process, without this one's loader, that works only when it is asked to. */
export class Child<Question extends object, Answer> {
  private readonly name: string;
  private readonly process: ChildProcess;

  constructor(name: string, script: string, nodeFlags: readonly string[]) {
    this.name = name;
    this.process = fork(script, {
      execArgv: ["--expose-gc", ...nodeFlags],
      env: { ...process.env, NODE_OPTIONS: "" },
    });
  }

  ask(question: Question): Promise<Answer> {
    return new Promise((resolve, reject) => {
      const settle = (reply: Reply<Answer>): void => {
        clearTimeout(timer);
        this.process.off("exit", onExit).off("message", settle);
        if ("answer" in reply) resolve(reply.answer);
        else reject(new Error(`${this.name}: ${reply.failure}`));
      };
      const onExit = (): void => settle({ failure: "the process ended" });
      const timer = setTimeout(
        () => settle({ failure: `no answer in ${PATIENCE_SECONDS} s` }),
        PATIENCE_SECONDS * 1000,
      );
      this.process.on("exit", onExit).on("message", settle).send(question);
    });
  }

  async askOnce(question: Question): Promise<Answer> {
    try {
      return await this.ask(question);
    } finally {
      this.stop();
    }
  }

  stop(): void {
    this.process.kill();
  }
}

/** The other end of a `Child`. */
export function serve<Question, Answer>(respond: (question: Question) => Promise<Answer>): void {
  process.on("message", (question) => {
    respond(question as Question).then(
      (answer) => process.send?.({ answer }),
      (error: unknown) => process.send?.({ failure: String(error) }),
    );
  });
}
