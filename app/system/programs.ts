// Runs other programs. Some MPI fabrics forbid a fork once MPI has started, so a deputy process can do it instead.

import { type ChildProcess, fork, spawnSync } from "node:child_process";
import { packagePath } from "./package-root.ts";

export interface Invocation {
  /** The program and its arguments. They never pass through a shell. */
  readonly command: readonly string[];
  readonly env: NodeJS.ProcessEnv;
  readonly cwd?: string;
}

interface Outcome {
  readonly succeeded: boolean;
  readonly stdout: string;
  /** Or why the program could not be run. */
  readonly stderr: string;
}

export function runHere({ command: [program, ...args], env, cwd }: Invocation): Outcome {
  const { status, stdout, stderr, error } = spawnSync(program, args, { env, cwd, encoding: "utf8", windowsHide: true });
  return { succeeded: status === 0, stdout: stdout ?? "", stderr: error?.message ?? stderr };
}

let deputy: ChildProcess | undefined;
/** The deputy answers in the order in which it was asked. */
const waiting: ((outcome: Outcome | Error) => void)[] = [];

const deputyLost = (): Error => new Error("the process that runs the compiler for this rank has ended");

/** From here on this process starts no child. The deputy ends with it, and keeps it alive only while it is at work. */
export function stopForking(): void {
  if (deputy) return;
  const env = { ...process.env, NODE_OPTIONS: undefined };
  const child = fork(packagePath("dist/app/system/deputy.js"), {
    env,
    execArgv: [],
    stdio: ["ignore", "ignore", "ignore", "ipc"],
  });
  const giveUp = (): void => {
    for (const settle of waiting.splice(0)) settle(deputyLost());
  };
  child.on("error", giveUp).on("disconnect", giveUp);
  child.on("message", (outcome: Outcome) => {
    waiting.shift()?.(outcome);
    if (waiting.length === 0) child.channel?.unref();
  });
  child.unref();
  child.channel?.unref();
  deputy = child;
}

export async function runProgram(command: readonly string[]): Promise<Outcome> {
  if (!deputy) return runHere({ command, env: process.env });
  if (!deputy.connected) throw deputyLost();
  const outcome = new Promise<Outcome>((resolve, reject) => {
    waiting.push((answer) => (answer instanceof Error ? reject(answer) : resolve(answer)));
  });
  deputy.channel?.ref();
  deputy.send({ command, env: process.env, cwd: process.cwd() } satisfies Invocation);
  return outcome;
}
