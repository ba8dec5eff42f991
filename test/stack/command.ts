import { spawn } from 'node:child_process';
import { afterOurDeath } from './watchdog';

export interface Command {
  file: string;
  args: string[];
  cwd?: string;
  env?: NodeJS.ProcessEnv;
  user?: { uid: number; gid: number };
  /** How to get the program, for the error message. */
  install: string;
}

export function failure(what: string, output: string, command: Command): Error {
  const tail = output.trimEnd().split('\n').slice(-25).join('\n');
  return new Error(`${what}\n${tail}\nTo install it: ${command.install}`);
}

/** The ids of a package's own user if we are root, as some servers refuse to run as root. */
export async function unprivileged(name: string, install: string): Promise<Command['user']> {
  if (process.getuid?.() !== 0) return undefined;
  const id = async (flag: string) => Number(await run({ file: 'id', args: [flag, name], install }));
  return { uid: await id('-u'), gid: await id('-g') };
}

/** Runs a command to its end and returns what it printed. */
export function run(command: Command, input: string | Buffer = '', timeoutMs = 120_000): Promise<string> {
  return new Promise((resolve, reject) => {
    const { file, args, cwd, env, user } = command;
    const child = spawn(file, args, { cwd, env, ...user });
    const callOff = child.pid ? afterOurDeath('kill -KILL "$1"', [String(child.pid)]) : undefined;
    const timer = setTimeout(() => child.kill('SIGKILL'), timeoutMs);
    let output = '';
    for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (output += chunk));
    child.stdin.on('error', () => {}).end(input);
    child.once('error', (error) => reject(failure(`${file} could not be run`, error.message, command)));
    child.once('close', (code, signal) => {
      clearTimeout(timer);
      callOff?.();
      if (code === 0) resolve(output);
      else reject(failure(`${file} ended with ${signal ?? `status ${code}`}`, output, command));
    });
  });
}
