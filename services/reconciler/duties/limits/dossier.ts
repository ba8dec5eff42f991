import type { DossierDay, DossierPart } from '../../core/context/duty';
import type { Db } from '../../core/context/reconciler';
import { breachesOf, breachIn } from './storage/breaches';
import { checkIn, checksOf } from './storage/checks';
import { LISTS_SUBJECT, listsOf } from './storage/lists';

/** Every version of a day's check, the fund's lists, and the breaches of that day with their audit records. */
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
