import { defineWorker } from '../../shared/platform/threads/worker-module';
import type { HostCalls, ThreadCalls, ThreadData } from './thread-calls';

export const serviceWorker = defineWorker<ThreadCalls, ThreadData, HostCalls>(__filename, async (data, host) =>
  (await import('./thread-main.js')).runService(data, host),
);
