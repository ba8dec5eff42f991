import { isOfUnknownSide } from '../../../../contracts/inbox/unknown-side';
import { explainInboxCause, INBOX_CAUSE_WORDS } from '../../../../contracts/wording/inbox';
import { groupBy, must } from '../../../../shared/base/collections';
import { sameContent } from '../../../../shared/base/digest';
import { type Job, watching } from '../../../../shared/platform/runtime/job';
import { setCondition } from '../alerts/conditions';
import { type Db, fundTransaction, type Reconciler } from '../context/reconciler';
import { NO_FUND } from '../schema/tables';
import { BODIES, type Condition } from '../storage/bodies';
import { sourcesDown } from './source';
import { causeOf, type FileRow } from './storage/files';

const SUBJECT = 'inbox';
const FILES_NAMED = 5;

type Waiting = Pick<FileRow, 'fund' | 'side' | 'name' | 'cause'>;

function conditionOf(fund: string, rows: readonly Waiting[]): Condition {
  const causes = rows.map((row) => ({ ...row, cause: must(causeOf(row), 'a cause') }));
  const counts = [...groupBy(causes, ({ cause }) => cause.code)].map(
    ([code, { length }]) => `${length} ${INBOX_CAUSE_WORDS[code][0]}`,
  );
  const files = rows.length === 1 ? '1 file waits' : `${rows.length} files wait`;
  return {
    fund,
    bundle: SUBJECT,
    page: 'inbox',
    sharedTitle: 'Files wait in the inbox',
    severity: 'warning',
    reasons: ['files-waiting'],
    title: `${fund ? `${fund}: ` : ''}${files} in the inbox (${counts.join(', ')})`,
    details: causes
      .slice(0, FILES_NAMED)
      .map(
        ({ side, name, cause }) =>
          `${name}${isOfUnknownSide(cause) ? '' : ` (${side})`}: ${explainInboxCause(cause, 'en')}`,
      ),
  };
}

/** The conditions that are no longer as they should be. Each fund has one, and the files of no known fund another. */
async function changesDue({ db }: Db): Promise<[fund: string, condition: Condition | undefined][]> {
  const waiting = db
    .selectFrom('inbox_files')
    .select(['fund', 'side', 'name', 'cause'])
    .where('status', '=', 'waiting');
  const byFund = groupBy(await waiting.orderBy('id').execute(), ({ fund }) => fund);
  const rows = await db.selectFrom('conditions').select(['fund', 'body']).where('bundle', '=', SUBJECT).execute();
  const held = new Map(rows.map(({ fund, body }) => [fund, BODIES.conditions.body.read(body)]));
  return [...new Set([...byFund.keys(), ...held.keys()])].flatMap((fund) => {
    const files = byFund.get(fund);
    const wanted = files && conditionOf(fund, files);
    return sameContent(wanted, held.get(fund)) ? [] : [[fund, wanted]];
  });
}

/** Keeps one alert firing while any file waits, and ends the alerts of sources that no instance reports any longer. */
export function alertsJob(reconciler: Reconciler): Job {
  const { store, now } = reconciler;
  const expired = async (db: Db) => (await sourcesDown(db)).filter(({ untilMs }) => untilMs <= now());
  let reviewed = '';

  /** Differs whenever the waiting files do, since every change raises a file's revision. */
  async function stateOfWaiting(): Promise<string> {
    const waiting = store.db.selectFrom('inbox_files').where('status', '=', 'waiting');
    const sums = waiting.select(({ fn }) => [
      fn.countAll().as('n'),
      fn.sum('id').as('ids'),
      fn.sum('revision').as('r'),
    ]);
    return JSON.stringify(await sums.execute());
  }

  return watching('inbox_files', async () => {
    const state = await stateOfWaiting();
    const isDue = (state !== reviewed && (await changesDue(store)).length > 0) || (await expired(store)).length > 0;
    if (isDue)
      await store.transaction(async (tx) => {
        await tx.lock(['inbox-alerts']);
        const about = (fund: string) => fundTransaction(tx, reconciler, fund);
        for (const [fund, condition] of await changesDue(tx)) await setCondition(about(fund), SUBJECT, condition);
        for (const { subject } of await expired(tx)) await setCondition(about(NO_FUND), subject, undefined);
      });
    reviewed = isDue ? '' : state;
    return isDue;
  });
}
