// Loaded into a timed process with `--require`. It writes what the process used to descriptor 3.
import { writeSync } from 'node:fs';
import { isMainThread } from 'node:worker_threads';
import { usageOf } from './usage';

if (isMainThread) process.on('exit', () => writeSync(3, JSON.stringify(usageOf(process.pid))));
