import type { LimitsReport } from '../../../../contracts/duties/limit-results';
import { canonicalJson, sha256 } from '../../../../shared/base/digest';
import { Altered } from '../../../../shared/platform/store/chain';
import { unpackText } from '../../../../shared/platform/store/packing';
import type { DossierDay, DossierPart } from '../../core/context/duty';
import type { Db } from '../../core/context/reconciler';
import { breachesOf, breachIn, recordOf } from './actions/update-breaches';
import { checkIn, checksOf, tallyOf } from './storage/checks';
import { LISTS_SUBJECT, listsOf } from './storage/lists';

/** Holds each checked day and each breach's standing to the audit chain, which has been checked already. */
export async function verifyLimits(reader: Db, fund: string): Promise<void> {
  const { db } = reader;
  const told = new Map<string, string>();
  const audit = db.selectFrom('audit').select(['kind', 'subject', 'detail']).where('fund', '=', fund);
  for (const { kind, subject, detail } of await audit
    .where('kind', 'in', ['limits.checked', 'limit.breach'])
    .orderBy('seq')
    .execute()) {
    if (kind === 'limit.breach') told.set(`breach ${subject}`, canonicalJson(JSON.parse(detail)));
    else told.set(`the limits check of ${subject}, version ${JSON.parse(detail).version},`, JSON.parse(detail).digest);
  }
  const hold = (name: string, stored: string) => {
    if (told.get(name) !== stored)
      throw new Altered(`reconciler: ${name} of ${fund} is not as the audit chain records it`);
    told.delete(name);
  };

  const watch = await db.selectFrom('limit_watch').selectAll().where('fund', '=', fund).executeTakeFirst();
  const tallies: string[] = [];
  for (const { date, version } of await checksOf(reader, fund).select(['date', 'version']).execute()) {
    const row = checksOf(reader, fund).select('body').where('date', '=', date).where('version', '=', version);
    const text = await unpackText((await row.executeTakeFirstOrThrow()).body).catch(() => '');
    hold(`the limits check of ${date}, version ${version},`, sha256(text));
    if (date === watch?.date) tallies.push(canonicalJson(tallyOf(JSON.parse(text) as LimitsReport)));
  }
  if (watch?.tally && !tallies.includes(canonicalJson(JSON.parse(watch.tally))))
    hold('the count of verdicts', watch.tally);
  for (const row of await breachesOf(reader, fund).execute()) {
    const breach = breachIn(row);
    hold(`breach ${row.id}`, row.status === breach.status ? canonicalJson(recordOf(breach)) : '');
  }
  for (const name of told.keys()) throw new Altered(`reconciler: ${name} of ${fund} is missing`);
}

/** Every version of a day's check, the lists, and all that was recorded about the breaches of that day. */
export async function limitsDossier(reader: Db, { fund, date }: DossierDay): Promise<DossierPart> {
  const rows = await checksOf(reader, fund).selectAll().where('date', '=', date).orderBy('version').execute();
  if (rows.length === 0) return { subjects: [] };
  const checks = await Promise.all(rows.map(checkIn));
  const ids = checks.flatMap(({ breaches }) => breaches.map(({ id }) => id));
  const breaches = (await breachesOf(reader, fund).where(reader.among('id', ids)).orderBy('id').execute()).map(
    breachIn,
  );
  const limits = { checks, breaches, lists: await listsOf(reader, fund) };
  return { sections: { limits }, subjects: [LISTS_SUBJECT, ...breaches.map(({ id }) => id)] };
}
