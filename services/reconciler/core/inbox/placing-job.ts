import { orderBy } from '../../../../shared/base/collections';
import { messageOf } from '../../../../shared/base/input-error';
import { type Job, watching } from '../../../../shared/platform/runtime/job';
import { lockFunds } from '../../../../shared/platform/store/fund-locks';
import type { Reconciler } from '../context/reconciler';
import { type Opened, openFile } from './placing/open-file';
import { fundFor, settleFile } from './placing/settle';
import { decidedFiles, followDecisions, mayBeMended } from './placing/try-again';
import { AGAIN, claimFile, type FileRow, type InboxTx, inboxFiles, waitingFor } from './storage/files';
import { KnownFunds } from './storage/known-funds';

/** A step reads this many files at once and places them in one transaction, unless they are large. */
const STEP = { files: 32, bytes: 4 * 1024 * 1024 };
const LONGEST_RETRY_MS = 3_600_000;

const dateOf = (file: Opened) => ('subject' in file && file.subject.date) || '';

/** Reads and places the files that are due, in the order in which they came. One instance does so at a time. */
export function placingJob(reconciler: Reconciler): Job {
  const { store, now, log, live } = reconciler;
  const funds = new KnownFunds();
  let triedVersion = '';

  const due = (limit: number) =>
    inboxFiles(store).where('due_at', '<=', now()).orderBy('batch').orderBy('id').limit(limit).execute();
  const writing = (work: (tx: InboxTx) => Promise<unknown>) =>
    store.transaction(async (tx) => {
      await work(tx);
      tx.afterCommit(() => live.publish({ kind: 'inbox' }));
    });

  async function termsHaveChanged(): Promise<boolean> {
    if (!(await inboxFiles(store).where('status', '=', 'waiting').limit(1).executeTakeFirst())) return false;
    await funds.refresh(store);
    return funds.version !== triedVersion;
  }

  async function wakeMended(): Promise<void> {
    const mended = await mayBeMended(store, funds);
    if (mended.length > 0)
      await writing(async (tx) => {
        for (const row of mended) await claimFile(tx, row, AGAIN);
      });
    triedVersion = funds.version;
  }

  /** A file on which Twinbook itself fails must not hold up the others. A first failure is most often the database's. */
  function setAside(row: FileRow, err: unknown): Promise<void> {
    log.error({ err, file: row.id }, 'a file of the inbox is set aside after a fault, and will be tried again');
    const shown = row.faults > 0 && waitingFor({ code: 'fault', detail: messageOf(err) });
    const due_at = row.faults > 0 ? now() + Math.min(1000 * 2 ** row.faults, LONGEST_RETRY_MS) : 0;
    return writing((tx) => claimFile(tx, row, { ...shown, due_at, faults: row.faults + 1 }));
  }

  const settle = (files: readonly Opened[]) =>
    writing(async (tx) => {
      await lockFunds(
        tx,
        files.flatMap((file) => ('subject' in file && fundFor(file, funds).fund) || []),
      );
      for (const file of files) await settleFile(tx, reconciler, funds, file);
    });

  async function placeDue(): Promise<void> {
    let bytes = 0;
    const rows = (await due(STEP.files)).filter((row, index) => {
      bytes += row.part ? 0 : row.bytes;
      return index === 0 || bytes <= STEP.bytes;
    });
    const opened = await Promise.all(rows.map((row) => openFile(store, row).catch((error) => setAside(row, error))));
    // Earliest first, so that a take-on seldom has to move back. Versions of one day keep their order.
    const files = opened.flatMap((file) => file ?? []).sort(orderBy(dateOf));
    if (files.length === 0) return;
    await settle(files).catch(async () => {
      for (const file of files) await settle([file]).catch((error) => setAside(file.row, error));
    });
  }

  return watching('inbox_files', async () => {
    const isDecided = (await decidedFiles(store)).length > 0;
    if (!isDecided && (await due(1)).length === 0 && !(await termsHaveChanged())) return false;
    const worked = await store.exclusively('inbox', async () => {
      await funds.refresh(store);
      if (isDecided) await writing(followDecisions);
      if (funds.version !== triedVersion) await wakeMended();
      await placeDue();
      return true;
    });
    return worked === true;
  });
}
