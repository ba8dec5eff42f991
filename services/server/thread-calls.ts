import type { MessagePort } from 'node:worker_threads';
import type { LiveUpdate } from '../../contracts/api/live';
import type { Peer } from '../../shared/platform/bus/in-process';
import type { ServiceName } from '../../shared/platform/runtime/environment';
import type { Settings } from './environment';
import type { Runner } from './runner';

/** What a service's thread is started with. */
export interface ThreadData {
  service: ServiceName;
  settings: Settings;
  /** The data folder, and the lock on writing to this service's file. Absent in a cluster. */
  embedded?: { folder: string; writeLock: SharedArrayBuffer };
  /** The other services of the process. Messages go straight to their threads, past the request thread. */
  peers: (Omit<Peer, 'take'> & { port: MessagePort })[];
}

/** What the request thread asks of a service's thread. */
export interface ThreadCalls extends Omit<Runner, 'tasks'> {
  task(name: string, ...args: never[]): Promise<unknown>;
  /** The request thread has written to these tables. */
  committed(tables: string[]): void;
  metrics(): Promise<object[]>;
  /** Lets go of the store and of the other threads. */
  close(): Promise<void>;
}

/** What a service's thread reports to the request thread. */
export interface HostCalls {
  log(line: string): void;
  publish(update: LiveUpdate): void;
  /** A write has found no room. */
  full(): void;
}
