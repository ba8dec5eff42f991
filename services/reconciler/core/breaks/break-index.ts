import { sql } from 'kysely';
import type { BreakMessage, BreakStatus } from '../../../../contracts/casework/breaks';
import { SIDES } from '../../../../contracts/primitives';
import type { Break, DayReport } from '../../../../contracts/reports/report';
import { decimal, format } from '../../../../shared/accounting/decimal/decimal';
import { chunks } from '../../../../shared/base/collections';
import { canonicalJson, sha256 } from '../../../../shared/base/digest';
import { enqueue } from '../../../../shared/platform/bus/outbox';
import { commonTables } from '../../../../shared/platform/store/retype';
import type { Books } from '../context/fund-view';
import type { FundTransaction } from '../context/reconciler';
import type { RowOf } from '../schema/tables';
import { record } from '../storage/audit';
import { BODIES } from '../storage/bodies';
import { isRestating } from '../storage/funds';

const LIST_IN_MESSAGE = 200;
type Row = RowOf<'breaks'>;

export const isOpen = ({ status }: Pick<Row, 'status'>): boolean => status === 'open' || status === 'accepted';

/** These drift from day to day with prices and time, while what is wrong stays the same. */
const DRIFTING = ['marketValue', 'localValue', 'shadowValue', 'accruedInterest', 'localInterest', 'unitNav'];

const FORM = '2:';
const hashOf = (content: unknown): string => FORM + sha256(canonicalJson(content)).slice(0, 16);

/** What a break is made of: its records, or the size of its difference. A price that moves both books changes neither. */
function fingerprintOf({ area, records, evidence, ...item }: Break): string {
  const differences = records ? [] : item.differences;
  // Against both books, the difference is between them and the third party.
  if (!records && evidence?.every(({ supports }) => supports === 'neither')) {
    return hashOf([differences, evidence.map(({ stated }) => stated)]);
  }
  if (area === 'instrument') return hashOf(differences);
  const drifting = differences.some(({ field }) => field === 'localCost') ? [...DRIFTING, 'cost'] : DRIFTING;
  const gaps = differences
    .filter(({ field }) => !drifting.includes(field))
    .map(({ field, manager, custodian }) => [field, format(decimal(manager ?? '0') - decimal(custodian ?? '0'))]);
  return hashOf(records ?? gaps);
}

/** 0.1.0 stored fingerprints in another form, and that alone must not end an acceptance. */
async function renewFingerprints({ db, among }: FundTransaction, ids: string[]): Promise<void> {
  const held = db.selectFrom('breaks').select(['id', 'fingerprint', 'body']).where(among('id', ids));
  const settled = held.whereRef('fingerprint', '=', 'settled_fingerprint').where('fingerprint', 'not like', `${FORM}%`);
  for (const { id, body } of await settled.execute()) {
    await db
      .updateTable('breaks')
      .set({ settled_fingerprint: fingerprintOf(BODIES.breaks.body.read(body)) })
      .where('id', '=', id)
      .execute();
  }
}

/** Notes that a day's breaks were open on it. Their status waits for `settleBreaks`. */
export async function indexBreaks(tx: FundTransaction, { breaks, bridge, date }: DayReport): Promise<void> {
  const { db, fund } = tx;
  const effects = new Map(bridge.lines.map((line) => [line.break, line.amount]));
  const refreshed = ['key', 'root', 'last_seen', 'touched', 'fingerprint', 'effect', 'body'] as const;
  for (const chunk of chunks(breaks, 500)) {
    await renewFingerprints(
      tx,
      chunk.map(({ id }) => id),
    );
    const rows = chunk.map((item) => ({
      id: item.id,
      fund,
      area: item.area,
      key: item.key,
      root: item.causedBy.length === 0 ? 1 : 0,
      first_seen: item.firstSeen,
      last_seen: date,
      status: 'new' as const,
      touched: 1,
      fingerprint: fingerprintOf(item),
      settled_fingerprint: '',
      effect: effects.get(item.id) ?? null,
      revision: 0,
      body: BODIES.breaks.body.write(item),
    }));
    await db
      .insertInto('breaks')
      .values(rows)
      .onConflict((conflict) =>
        conflict
          .column('id')
          .doUpdateSet(Object.fromEntries(refreshed.map((column) => [column, sql.ref(`excluded.${column}`)]))),
      )
      .execute();
  }
}

/** Once a fund has caught up, works out which breaks opened, changed or ended, and says so downstream. */
export async function settleBreaks(tx: FundTransaction, books: Books): Promise<void> {
  const { db, fund } = tx;
  const reported = db
    .selectFrom('days')
    .select(['date', 'stale'])
    .where('fund', '=', fund)
    .where('version', 'is not', null)
    .orderBy('date', 'desc')
    .limit(1);
  const newest = await reported.executeTakeFirst();
  const withdrawn = newest?.stale === 1;
  if (withdrawn && SIDES.some((side) => isRestating(books[side]))) return;
  // There is none when the take-on has moved past every reported day, and their breaks must still end.
  const latest = (withdrawn ? await reported.where('stale', '=', 0).executeTakeFirst() : newest)?.date;
  const ofFund = db.selectFrom('breaks').selectAll().where('fund', '=', fund);
  const rows = [
    ...(await ofFund.where('touched', '=', 1).execute()),
    ...(await ofFund
      .where('status', 'in', ['open', 'accepted'])
      .where('touched', '=', 0)
      .where('last_seen', '<', latest ?? '')
      .execute()),
  ];

  const changes = rows.flatMap((row) => {
    const reportedAs: BreakStatus = row.last_seen === latest ? 'open' : 'closed';
    const status: BreakStatus = row.last_seen < row.first_seen ? 'corrected' : reportedAs;
    // While days are withdrawn, a break that is not in the reports may only be waiting to come back, so none ends.
    if (withdrawn && (status !== 'open' || isOpen(row) || row.status === 'closed')) return [];
    const same = status === 'open' ? isOpen(row) && row.fingerprint === row.settled_fingerprint : row.status === status;
    return same ? [] : [{ row, status }];
  });
  for (const status of ['open', 'closed', 'corrected'] as const) {
    const ids = changes.filter((change) => change.status === status).map(({ row }) => row.id);
    const settled = {
      status,
      accepted_until: null,
      settled_fingerprint: sql.ref<string>('fingerprint'),
      revision: sql<number>`revision + 1`,
    };
    if (ids.length > 0) await db.updateTable('breaks').set(settled).where(tx.among('id', ids)).execute();
  }
  if (!withdrawn)
    await db.updateTable('breaks').set({ touched: 0 }).where('fund', '=', fund).where('touched', '=', 1).execute();
  if (changes.length === 0) return;

  for (const { row, status } of changes) {
    if (row.status === 'accepted' && status === 'open') {
      await record(tx, 'break.acceptance-lapsed', row.id, { reason: 'its records or its difference changed' });
    }
  }
  await handOver(tx, changes);
  const messages = changes.flatMap(({ row, status }) => messageAbout(row, status, latest ?? row.first_seen) ?? []);
  await enqueue(
    commonTables(tx),
    messages.map((value) => ({ topic: 'breaks', key: fund, value })),
    tx.nowMs,
  );
  tx.announce('breaks');
}

function messageAbout(row: Row, status: BreakStatus, date: string): BreakMessage | undefined {
  if (status === 'corrected' && row.status === 'new') return undefined;
  const { records: _, ...item } = BODIES.breaks.body.read(row.body);
  const cut = (list: string[]) => list.slice(0, LIST_IN_MESSAGE);
  return {
    id: `${row.id}/${row.revision + 1}`,
    type:
      status === 'closed' || status === 'corrected'
        ? `break.${status}`
        : isOpen(row)
          ? 'break.changed'
          : 'break.opened',
    fund: row.fund,
    date,
    effect: row.effect ?? undefined,
    break: {
      ...item,
      managerRefs: cut(item.managerRefs),
      custodianRefs: cut(item.custodianRefs),
      causedBy: cut(item.causedBy),
    },
  };
}

/**
 * A restatement can move a record into a break with another id, and a late table can show that a balance differed a day
 * earlier. The new break takes over the old one's assignee and reason.
 */
async function handOver(tx: FundTransaction, changes: { row: Row; status: BreakStatus }[]): Promise<void> {
  const refsOf = ({ area, key, body }: Row, orBalance = true) => {
    const item = BODIES.breaks.body.read(body);
    const refs = SIDES.flatMap((side) => item[`${side}Refs`].map((ref) => `${area}\n${side}\n${ref}`));
    return refs.length === 0 && orBalance ? [`${area}\n\n${key}`] : refs;
  };
  const worked = changes.filter(
    ({ row, status }) => status !== 'open' && isOpen(row) && (row.assignee ?? row.reason_code),
  );
  // A balance that came right and then differs again is a new matter.
  const owners = new Map(
    worked.flatMap(({ row, status }) => refsOf(row, status === 'corrected').map((ref) => [ref, row] as const)),
  );
  if (owners.size === 0) return;
  for (const { row, status } of changes) {
    const [earlier] =
      status === 'open' && row.status === 'new' ? refsOf(row).flatMap((ref) => owners.get(ref) ?? []) : [];
    if (!earlier) continue;
    await tx.db
      .updateTable('breaks')
      .set({ assignee: earlier.assignee, reason_code: earlier.reason_code })
      .where('id', '=', row.id)
      .execute();
    await record(tx, 'break.continues', row.id, { break: earlier.id });
  }
}

export async function expireAcceptances(tx: FundTransaction, today: string): Promise<void> {
  const expired = await tx.db
    .updateTable('breaks')
    .set({ status: 'open', accepted_until: null, revision: sql`revision + 1` })
    .where('fund', '=', tx.fund)
    .where('status', '=', 'accepted')
    .where('accepted_until', '<', today)
    .returning('id')
    .execute();
  for (const { id } of expired) await record(tx, 'break.acceptance-lapsed', id, { reason: 'it expired' });
  if (expired.length > 0) tx.announce('breaks');
}
