import { SIDES } from '../../../../contracts/primitives';
import type { DayReport } from '../../../../contracts/reports/report';
import { journalOf } from '../../../../shared/accounting/ledger/entries';
import { trialBalanceOf } from '../../../../shared/accounting/ledger/views';
import { found } from '../../../../shared/base/domain-error';
import { unpackDay } from '../../../../shared/book/stored/packed-day';
import { unpack } from '../../../../shared/platform/store/packing';
import { DISTRIBUTIONS_SUBJECT } from '../../duties/distributions/stored';
import { FEES_SUBJECT } from '../../duties/fees/acceptances';
import { paymentsDossier } from '../../duties/instructions/upkeep';
import { LISTS_SUBJECT } from '../../duties/limits/lists';
import { limitsDossier } from '../../duties/limits/upkeep';
import { STATEMENTS_SUBJECT } from '../../duties/periods/acts';
import { subjectOfRegister } from '../../duties/register/standing';
import { unpackMatches } from '../../engine/matching/stored-matches';
import type { Db } from '../context/reconciler';
import { PRICES_SUBJECT } from '../corrections/agreed-prices';
import { publicationHistory } from '../publishing/official';
import { auditRecord, chainHead } from '../storage/audit';
import { bookDays } from '../storage/book-days';
import { requireRules } from '../storage/funds';
import { dayRow, reportsOf } from '../storage/reports';
import { subjectOfUpload } from '../uploads/uploads';

/** Everything that an auditor would ask for about one day: every version, every decision, and the files attached. */
export async function dayDossier(reader: Db, fund: string, date: string) {
  const { db, among } = reader;
  found(await dayRow(reader, fund, date), `${date} of ${fund} is neither reported nor due`);
  const books = [];
  for (const side of SIDES) {
    for (const row of await bookDays(reader, fund, side)
      .selectAll()
      .where('date', '=', date)
      .orderBy('version')
      .execute()) {
      const day = await unpackDay(row);
      const identity = {
        book: side,
        version: row.version,
        stands: row.stands === 1,
        digest: row.digest,
        previousDigest: row.previous_digest,
      };
      books.push({ ...identity, day, journal: journalOf(day), trialBalance: trialBalanceOf(day.state) });
    }
  }
  const reports = [];
  for (const { version, digest, body, matches } of await reportsOf(reader, fund, date)
    .selectAll()
    .orderBy('version')
    .execute()) {
    reports.push({ version, digest, report: await unpack<DayReport>(body), matches: await unpackMatches(matches) });
  }
  const filesIn = (table: 'facts' | 'upload_events') =>
    db.selectFrom(table).select('upload').where('fund', '=', fund).where('date', '=', date);
  const uploads = await db
    .selectFrom('uploads')
    .select('id')
    .where('id', 'in', filesIn('facts').union(filesIn('upload_events')))
    .execute();
  const limits = await limitsDossier(reader, fund, date);
  const unpaid = reports.flatMap(({ report }) =>
    report.breaks.flatMap((item) => (item.payment ? item.managerRefs : [])),
  );
  const instructed = await paymentsDossier(reader, fund, date, unpaid);
  // Corrections that name no break are filed under their book.
  const subjects = [
    date,
    subjectOfRegister(date),
    'terms',
    FEES_SUBJECT,
    PRICES_SUBJECT,
    DISTRIBUTIONS_SUBJECT,
    STATEMENTS_SUBJECT,
    ...SIDES,
    ...(limits ? [LISTS_SUBJECT, ...limits.breaches.map(({ id }) => id)] : []),
    ...instructed.subjects,
    ...uploads.map(({ id }) => subjectOfUpload(id)),
    ...reports.flatMap(({ report }) => report.breaks.map(({ id }) => id)),
  ];
  const audit = await db
    .selectFrom('audit')
    .selectAll()
    .where('fund', '=', fund)
    .where(among('subject', subjects))
    .orderBy('seq')
    .execute();
  const digests = audit
    .filter(({ kind }) => kind === 'break.attach' || kind === 'upload.received')
    .map(({ detail }): string => JSON.parse(detail).digest);
  const attachments = await db
    .selectFrom('attachments')
    .selectAll()
    .where(among('digest', digests))
    .orderBy('digest')
    .execute();
  return {
    fund,
    date,
    terms: (await requireRules(reader, fund)).terms.versions,
    books,
    reports,
    limits,
    payments: instructed.payments,
    ...(await publicationHistory(reader, fund, date)),
    audit: audit.map(auditRecord),
    attachments: attachments.map(({ digest, body }) => ({ digest, base64: body.toString('base64') })),
    chainHead: await chainHead(reader, fund),
  };
}
