import type { Holder } from '../../../../contracts/duties/register';
import type { Rules } from '../../../../shared/accounting/terms/rules';
import { found } from '../../../../shared/base/domain-error';
import { unpackText } from '../../../../shared/platform/store/packing';
import type { Db } from '../../core/context/reconciler';
import { HOLDERS_A_PART, type Part, type RegisterSummary, type StoredHolder } from './packed-register';
import { snapshotsOf } from './register-days';
import { type SnapshotRow, weigher } from './standing';

const PARTS_AT_ONCE = 4;

/** A version of a day's register, or its latest. */
export async function requireSnapshot(db: Db, fund: string, date: string, version?: number): Promise<SnapshotRow> {
  const all = snapshotsOf(db, fund, date).orderBy('version', 'desc').limit(1);
  return found(
    await (version === undefined ? all : all.where('version', '=', version)).executeTakeFirst(),
    `there is no ${version === undefined ? '' : `version ${version} of the `}register of ${fund} for ${date}`,
  );
}

export async function* partsOf({ db }: Db, { fund, date, version }: SnapshotRow, kind: Part['kind'], from = 0) {
  const parts = db
    .selectFrom('register_parts')
    .select(['kind', 'seq', 'body'])
    .where((eb) => eb.and({ fund, date, version, kind }))
    .orderBy('seq')
    .limit(PARTS_AT_ONCE);
  for (let last: number | undefined = from - 1; last !== undefined; ) {
    const rows: Awaited<ReturnType<typeof parts.execute>> = await parts.where('seq', '>', last).execute();
    yield* rows;
    last = rows.at(-1)?.seq;
  }
}

interface Reading {
  /** The rank to go on from. */
  after: number;
  count: number;
  /** Part of a name, an identity number or an account. */
  text?: string;
}

/** Holders, the largest first. A part is unpacked off this thread and parsed only if it can hold a match. */
export async function readHolders(db: Db, row: SnapshotRow, rules: Rules, reading: Reading): Promise<Holder[]> {
  const { after, count } = reading;
  const text = (reading.text ?? '').normalize('NFKC').toLowerCase();
  const { units }: RegisterSummary = JSON.parse(row.summary);
  const weigh = weigher(units, rules, row.date);
  const holders: Holder[] = [];
  for await (const { seq, body } of partsOf(db, row, 'holders', Math.floor(after / HOLDERS_A_PART))) {
    const json = await unpackText(body);
    if (!json.toLowerCase().includes(JSON.stringify(text).slice(1, -1))) continue;
    for (const [index, holder] of (JSON.parse(json) as StoredHolder[]).entries()) {
      const rank = seq * HOLDERS_A_PART + index + 1;
      const known = [holder.name, holder.idNumber ?? '', ...holder.accounts];
      if (rank <= after || !known.some((each) => each.toLowerCase().includes(text))) continue;
      if (holders.push({ rank, ...holder, ...weigh(holder.units) }) === count) return holders;
    }
  }
  return holders;
}
