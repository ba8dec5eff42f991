import { sameContent } from '../../../../shared/base/digest';
import type { FundTransaction } from '../context/reconciler';
import { BODIES, type Condition } from '../storage/bodies';

/** How long an alert that many funds can share waits for more of them before it is sent. */
export const GATHER_MS = 30_000;

/** How long an alert lasts if nothing may ever mend its cause. */
export const NOTICE_MS = 24 * 3_600_000;

export async function heldCondition({ db, fund }: FundTransaction, subject: string): Promise<Condition | undefined> {
  const held = db.selectFrom('conditions').select('body').where('fund', '=', fund).where('subject', '=', subject);
  const row = await held.executeTakeFirst();
  return row && BODIES.conditions.body.read(row.body);
}

/** States what is wrong with one subject of a fund, or that nothing is. Alerts follow from this, and resolve by it. */
export async function setCondition(tx: FundTransaction, subject: string, condition: Condition | undefined) {
  const { db, fund, nowMs } = tx;
  const before = await heldCondition(tx, subject);
  if (sameContent(before, condition)) return;
  await db.deleteFrom('conditions').where('fund', '=', fund).where('subject', '=', subject).execute();
  if (condition) {
    const body = BODIES.conditions.body.write(condition);
    await db.insertInto('conditions').values({ fund, subject, bundle: condition.bundle, body }).execute();
  }
  const changes = [before, condition].flatMap((each) =>
    each ? { bundle: each.bundle, due_at: nowMs + (each.sharedTitle ? GATHER_MS : 0) } : [],
  );
  await db.insertInto('condition_changes').values(changes).execute();
}

/** The subjects with this prefix about which something is wrong now. */
export async function subjectsWrong({ db, fund }: FundTransaction, prefix: string): Promise<string[]> {
  const held = db.selectFrom('conditions').select('subject').where('fund', '=', fund);
  return (await held.where('subject', 'like', `${prefix}%`).execute()).map(({ subject }) => subject);
}

/** States all that is wrong with the subjects of one prefix. Those that are left out are mended. */
export async function setConditions(
  tx: FundTransaction,
  prefix: string,
  wanted: ReadonlyMap<string, Condition | undefined>,
) {
  const wrong = [...wanted].flatMap(([subject, condition]) => (condition ? subject : []));
  for (const subject of new Set([...(await subjectsWrong(tx, prefix)), ...wrong]))
    await setCondition(tx, subject, wanted.get(subject));
}

/** Ends the conditions whose time is up. Returns when the next one's is. */
export async function endNotices(tx: FundTransaction): Promise<number> {
  const held = tx.db.selectFrom('conditions').select(['subject', 'body']).where('fund', '=', tx.fund);
  let nextMs = Number.POSITIVE_INFINITY;
  for (const { subject, body } of await held.execute()) {
    const { untilMs = Number.POSITIVE_INFINITY } = BODIES.conditions.body.read(body);
    if (untilMs > tx.nowMs) nextMs = Math.min(nextMs, untilMs);
    else await setCondition(tx, subject, undefined);
  }
  return nextMs;
}
