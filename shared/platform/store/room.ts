import { randomBytes, randomUUID } from 'node:crypto';
import type { CommonTables } from './common-tables';
import type { Store } from './store';

const TRIAL_BYTES = 1024 * 1024;

/**
 * Makes a health check that fails once a write has found the disk full, and passes again once a trial write succeeds.
 */
export function diskFullCheck(store: Store<CommonTables>): () => Promise<void> {
  let full = false;
  let trial: Promise<void> | undefined;
  store.commits.on('full', () => {
    full = true;
  });
  const tryWriting = async () => {
    // The bytes are random, because PostgreSQL would compress anything else.
    const row = { topic: '', message: randomUUID(), position: 0, body: randomBytes(TRIAL_BYTES), received_at: 0 };
    await store.transaction(async ({ db }) => {
      await db.insertInto('fragments').values(row).execute();
      await db.deleteFrom('fragments').where('topic', '=', '').where('message', '=', row.message).execute();
    });
    full = false;
  };
  return async () => {
    if (full) trial ??= tryWriting().finally(() => (trial = undefined));
    await trial;
  };
}
