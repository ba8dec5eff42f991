import { canonicalJson } from '../../../../shared/base/digest';
import { Altered, requireRecorded } from '../../../../shared/platform/store/chain';
import { unpackText } from '../../../../shared/platform/store/packing';
import type { Db } from '../context/reconciler';
import { publishedOf } from '../publishing/day-status';
import { asListed } from '../publishing/publish';
import type { RowOf } from '../schema/tables';
import type { AuditEntry } from '../storage/audit';
import { BODIES, type Published } from '../storage/bodies';
import { reportDigest, reportsOf, summaryOf } from '../storage/reports';

/** What a fund's chain says of its reports and publications. */
export class RecordedDays {
  private readonly reports = new Map<string, string>();
  private readonly outcomes = new Map<string, string>();
  private readonly publications = new Map<string, Published>();

  async take(reader: Db, { kind, fund, subject: date, detail }: AuditEntry): Promise<void> {
    if (kind === 'day.reconciled') {
      this.reports.set(`${date} version ${detail.version}`, detail.digest);
      this.outcomes.set(date, `${detail.version} ${detail.outcome}`);
      await verifyReport(reader, fund, date, detail.version, detail.digest);
    }
    if (kind === 'nav.published') this.publications.set(date, asListed(detail, 0));
    const published = this.publications.get(date);
    if (kind === 'nav.restated' && published) published.restatements++;
  }

  async compare({ db }: Db, fund: string): Promise<void> {
    const reports = await db
      .selectFrom('reports')
      .select(['date', 'version', 'digest'])
      .where('fund', '=', fund)
      .execute();
    requireRecorded(
      `the report of ${fund}`,
      this.reports,
      new Map(reports.map((row) => [`${row.date} version ${row.version}`, row.digest])),
    );

    const days = await db.selectFrom('days').selectAll().where('fund', '=', fund).execute();
    const current = days.filter(({ version }) => version !== null);
    requireRecorded(
      `the outcome of ${fund}`,
      new Map(current.map(({ date }) => [date, this.outcomes.get(date) ?? ''])),
      new Map(current.map((day) => [day.date, `${day.version} ${day.report_outcome}`])),
    );
    requireRecorded(
      `the publication of ${fund}`,
      new Map([...this.publications].map(([date, published]) => [date, canonicalJson(['published', published])])),
      new Map(
        days
          .filter((day) => day.state === 'published' || day.published)
          .map((day) => [day.date, canonicalJson([day.state, publishedOf(day) ?? null])]),
      ),
    );
  }
}

async function verifyReport(reader: Db, fund: string, date: string, version: number, digest: string): Promise<void> {
  const row = await reportsOf(reader, fund, date).selectAll().where('version', '=', version).executeTakeFirst();
  const isWhole = async ({ body, matches, summary }: RowOf<'reports'>) => {
    const text = await unpackText(body);
    const { bookVersions, reconciledAt, ...figures } = BODIES.reports.summary.read(summary);
    const { level, difference, unexplained, classes } = summaryOf(BODIES.reports.text.read(text), {
      version,
      bookVersions,
      reconciledAt,
    });
    const summarised =
      canonicalJson({ ...figures, level, difference, unexplained, classes }) === canonicalJson(figures);
    return summarised && reportDigest(text, await unpackText(matches)) === digest;
  };
  if (row && (await isWhole(row).catch(() => false))) return;
  throw new Altered(
    `reconciler: the report of ${fund} ${date}, version ${version}, ${row ? 'does not match its digest' : 'is missing'}`,
  );
}
