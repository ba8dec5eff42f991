import { SIDES } from '../../../../contracts/primitives';
import { journalOf } from '../../../../shared/accounting/ledger/entries';
import { trialBalanceOf } from '../../../../shared/accounting/ledger/views';
import { found } from '../../../../shared/base/domain-error';
import { unpackDay } from '../../../../shared/book/stored/packed-day';
import type { DossierDay, DossierPart, Duty } from '../context/duty';
import type { Db } from '../context/reconciler';
import { PRICES_SUBJECT } from '../corrections/agreed-prices';
import { publicationHistory } from '../publishing/official';
import { auditRecordFor, chainHead, entriesIn } from '../storage/audit';
import { BODIES } from '../storage/bodies';
import { bookDays } from '../storage/book-days';
import { requireRules } from '../storage/funds';
import { dayRow, reportsOf, unpackMatches } from '../storage/reports';
import { mayHaveOriginal } from '../uploads/shared-originals';
import { subjectOfUpload } from '../uploads/uploads';

/** Everything that an auditor would ask for about one day: every version, every decision, and the files attached. */
export async function dayDossier(reader: Db, duties: readonly Duty[], asked: Omit<DossierDay, 'reports'>) {
  const { fund, date } = asked;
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
    reports.push({
      version,
      digest,
      report: await BODIES.reports.body.read(body),
      matches: await unpackMatches(matches),
    });
  }
  const filesIn = (table: 'facts' | 'upload_events') =>
    db.selectFrom(table).select('upload').where('fund', '=', fund).where('date', '=', date);
  const uploads = await db
    .selectFrom('uploads')
    .select('id')
    .where('id', 'in', filesIn('facts').union(filesIn('upload_events')))
    .execute();
  const day = { ...asked, reports: reports.map(({ report }) => report) };
  const parts: DossierPart[] = [];
  for (const { dossier } of duties) if (dossier) parts.push(await dossier(reader, day));
  // Corrections that name no break are filed under their book.
  const subjects = [
    date,
    'terms',
    PRICES_SUBJECT,
    ...SIDES,
    ...parts.flatMap((part) => part.subjects),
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
  const digests: string[] = [];
  for (const { detail } of entriesIn(audit, 'break.attach', 'upload.received'))
    if (await mayHaveOriginal(reader, { funds: 'all', ...asked.reader }, detail.digest)) digests.push(detail.digest);
  const attachments = await db
    .selectFrom('attachments')
    .selectAll()
    .where(among('digest', digests))
    .orderBy('digest')
    .execute();
  const sections = parts.flatMap(({ sections = {} }) => Object.entries(sections));
  return withoutClash(
    {
      fund,
      date,
      terms: (await requireRules(reader, fund)).terms.versions,
      books,
      reports,
      ...(await publicationHistory(reader, fund, date)),
      audit: audit.map((row) => auditRecordFor(duties, asked.reader, row)),
      attachments: attachments.map(({ digest, body }) => ({ digest, base64: body.toString('base64') })),
      chainHead: await chainHead(reader, fund),
    },
    sections,
  );
}

/** A duty's section must not take the place of other evidence. */
function withoutClash<Dossier extends object>(core: Dossier, sections: [string, unknown][]): Dossier {
  const names = [...Object.keys(core), ...sections.map(([name]) => name)];
  const twice = names.find((name, index) => names.indexOf(name) !== index);
  if (twice) throw new Error(`invariant broken: the dossier has two sections named ${twice}`);
  return { ...core, ...Object.fromEntries(sections) };
}
