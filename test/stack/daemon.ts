import { type ChildProcess, spawn } from 'node:child_process';
import { closeSync, fstatSync, openSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { type Command, failure } from './command';
import { makeScratch } from './scratch';
import { afterOurDeath } from './watchdog';

export interface Component {
  port: number;
  logFile: string;
  /** SIGKILL. The data stays. */
  kill(): Promise<void>;
  /** SIGTERM, and waits for it to end. The data stays. */
  terminate(): Promise<void>;
  isAlive(): boolean;
  pid(): number;
  /** Starts it again, on the same port and data. */
  start(): Promise<void>;
  /** Ends it for good and removes its data. */
  stop(): Promise<void>;
}

export interface Daemon {
  command: Command;
  port: number;
  /** The log line that says it serves. */
  ready: RegExp;
  /** The quickest signal after which nothing of it is left. */
  stopSignal: 'KILL' | 'QUIT';
}

const START_TIMEOUT_MS = 120_000;

/** `prepare` fills a new scratch folder and says what to run in it. */
export async function startComponent(name: string, prepare: (folder: string) => Promise<Daemon>): Promise<Component> {
  const scratch = makeScratch(name.toLowerCase());
  const logFile = join(scratch.path, 'output.log');
  let running: Running | undefined;
  try {
    const daemon = await prepare(scratch.path);
    const component: Component = {
      port: daemon.port,
      logFile,
      async start() {
        if (running?.isAlive()) return;
        running = launch(daemon, logFile);
        await untilReady(name, daemon, running);
      },
      kill: async () => running?.kill(),
      terminate: async () => running?.end('SIGTERM'),
      isAlive: () => running?.isAlive() ?? false,
      pid: () => running?.pid ?? Number.NaN,
      async stop() {
        await running?.end(`SIG${daemon.stopSignal}`);
        scratch.remove();
      },
    };
    await component.start();
    return component;
  } catch (error) {
    scratch.remove();
    throw error;
  }
}

type Running = ReturnType<typeof launch>;

function launch({ command, stopSignal }: Daemon, logFile: string) {
  const log = openSync(logFile, 'a');
  const logStart = fstatSync(log).size;
  // Detached, so that Ctrl-C reaches only us and we can stop things in order.
  const child = spawn(command.file, command.args, {
    cwd: command.cwd,
    env: command.env,
    ...command.user,
    detached: true,
    stdio: ['ignore', log, log],
  });
  closeSync(log);
  const callOff = child.pid ? afterOurDeath(`kill -${stopSignal} "$1"`, [String(child.pid)]) : undefined;
  let alive = true;
  let spawnError = '';
  child.once('error', (error) => (spawnError = error.message));
  const ended = new Promise((resolve) => child.once('close', resolve)).then(() => {
    alive = false;
    callOff?.();
  });
  const end = async (signal: NodeJS.Signals) => {
    child.kill(signal);
    await ended;
  };
  return {
    pid: child.pid,
    isAlive: () => alive,
    output: () => spawnError + readFileSync(logFile).subarray(logStart).toString(),
    end,
    async kill() {
      if (alive) killChildren(child);
      await end('SIGKILL');
    },
  };
}

/** PostgreSQL's backends would outlive their parent, finish their work and hold up the next start. */
function killChildren(parent: ChildProcess): void {
  parent.kill('SIGSTOP');
  let listed = '';
  try {
    listed = readFileSync(`/proc/${parent.pid}/task/${parent.pid}/children`, 'utf8');
  } catch {
    // Without /proc they end by themselves, a moment later.
  }
  // The stopped parent reaps nobody, so each of these ids is still its child's.
  for (const pid of listed.match(/\d+/g) ?? []) process.kill(Number(pid), 'SIGKILL');
}

async function untilReady(name: string, daemon: Daemon, running: Running): Promise<void> {
  const deadline = Date.now() + START_TIMEOUT_MS;
  while (running.isAlive() && Date.now() < deadline) {
    if (daemon.ready.test(running.output())) return;
    await sleep(50);
  }
  const why = running.isAlive() ? `was not ready after ${START_TIMEOUT_MS / 1000} s` : 'ended while starting';
  await running.kill();
  throw failure(`${name} ${why}. Its log ends:`, running.output(), daemon.command);
}
