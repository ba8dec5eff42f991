import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';

export interface Usage {
  cpuSeconds: number;
  residentMb: number;
  peakMb: number;
}

const TICKS_A_SECOND = 100;

/** Of all a process's threads. `getrusage` will not do for the peak: a child starts with its parent's. */
export function usageOf(pid: number): Usage {
  const status = readFileSync(`/proc/${pid}/status`, 'utf8');
  const megabytes = (name: string) => (Number(new RegExp(`${name}:\\s*(\\d+)`).exec(status)?.[1]) * 1024) / 1e6;
  const stat = readFileSync(`/proc/${pid}/stat`, 'utf8');
  const [user, system] = stat
    .slice(stat.lastIndexOf(')') + 2)
    .split(' ')
    .slice(11, 13);
  return {
    cpuSeconds: (Number(user) + Number(system)) / TICKS_A_SECOND,
    residentMb: megabytes('VmRSS'),
    peakMb: megabytes('VmHWM'),
  };
}

/** Waits until a process has finished what it does in the background. */
export async function untilQuiet(pid: number): Promise<void> {
  for (const deadline = Date.now() + 600_000; Date.now() < deadline; ) {
    const before = usageOf(pid).cpuSeconds;
    await sleep(200);
    if (usageOf(pid).cpuSeconds - before < 0.035) return;
  }
  throw new Error('The service is still busy after ten minutes');
}
