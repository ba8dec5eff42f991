import type { Logger } from 'pino';
import type { Registry } from 'prom-client';
import type { Live } from '../live/live';

export const SERVICES = ['manager-book', 'custodian-book', 'reconciler'] as const;
export type ServiceName = (typeof SERVICES)[number];

/** What the process gives a service. */
export interface Environment {
  /** Milliseconds since 1970. Nothing else in a service reads the time, so a test can control it. */
  now: () => number;
  log: Logger;
  metrics: Registry;
  live: Live;
}
