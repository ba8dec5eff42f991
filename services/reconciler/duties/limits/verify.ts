import { canonicalJson, sha256 } from '../../../../shared/base/digest';
import { Altered } from '../../../../shared/platform/store/chain';
import { unpackText } from '../../../../shared/platform/store/packing';
import type { Db } from '../../core/context/reconciler';
import { entriesOf } from '../../core/storage/audit';
import { auditDetailOf } from './storage/audit-kinds';
import { breachesOf, breachIn } from './storage/breaches';
import { checksOf, tallyOf } from './storage/checks';
import { LIMIT_BODIES } from './storage/tables';

/** Throws `Altered` unless each stored check and each breach agrees with the audit chain. */
export async function verifyLimits(reader: Db, fund: string): Promise<void> {
  const { db } = reader;
  const recorded = new Map<string, string>();
  for (const { kind, subject, detail } of await entriesOf(reader, { fund }, 'limits.checked', 'limit.breach')) {
    if (kind === 'limit.breach') recorded.set(`breach ${subject}`, canonicalJson(detail));
    else recorded.set(`the limits check of ${subject}, version ${detail.version},`, detail.digest);
  }
  const requireRecorded = (name: string, stored: string) => {
    if (recorded.get(name) !== stored)
      throw new Altered(`reconciler: ${name} of ${fund} is not as the audit chain records it`);
    recorded.delete(name);
  };

  const watch = await db.selectFrom('limit_watch').selectAll().where('fund', '=', fund).executeTakeFirst();
  const tallies: string[] = [];
  for (const { date, version } of await checksOf(reader, fund).select(['date', 'version']).execute()) {
    const row = checksOf(reader, fund).select('body').where('date', '=', date).where('version', '=', version);
    const text = await unpackText((await row.executeTakeFirstOrThrow()).body).catch(() => '');
    requireRecorded(`the limits check of ${date}, version ${version},`, sha256(text));
    if (date === watch?.date) tallies.push(canonicalJson(tallyOf(LIMIT_BODIES.limit_days.text.read(text))));
  }
  if (watch?.tally && !tallies.includes(canonicalJson(LIMIT_BODIES.limit_watch.tally.read(watch.tally))))
    requireRecorded('the count of verdicts', watch.tally);
  for (const row of await breachesOf(reader, fund).execute()) {
    const breach = breachIn(row);
    requireRecorded(`breach ${row.id}`, row.status === breach.status ? canonicalJson(auditDetailOf(breach)) : '');
  }
  for (const name of recorded.keys()) throw new Altered(`reconciler: ${name} of ${fund} is missing`);
}
