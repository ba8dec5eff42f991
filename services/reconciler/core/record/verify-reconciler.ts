import type { ShownAnswer } from '../../../../contracts/books/corrections';
import type { Change } from '../../../../contracts/casework/approvals';
import type { Side } from '../../../../contracts/primitives';
import type { ReportSummary } from '../../../../contracts/reports/fund-views';
import type { Publication } from '../../../../contracts/reports/publication';
import type { DayReport } from '../../../../contracts/reports/report';
import { canonicalJson, sha256 } from '../../../../shared/base/digest';
import { verifyMarkets } from '../../../../shared/book/stored/market-day';
import { isIntact } from '../../../../shared/book/stored/packed-day';
import { Altered, type ChainHead, requireRecorded, walkChain } from '../../../../shared/platform/store/chain';
import { unpackText } from '../../../../shared/platform/store/packing';
import type { Duty } from '../context/duty';
import type { Db } from '../context/reconciler';
import { answersOf, unanswered, withAnswer } from '../corrections/booking';
import { publishedColumn } from '../publishing/publish';
import { NO_FUND, type RowOf } from '../schema/tables';
import { auditHash } from '../storage/audit';
import { reportDigest, reportsOf, summaryOf } from '../storage/reports';
import { verifyUploads } from '../uploads/verify-uploads';
import { RecordedDecisions } from './verify-casework';

export const auditChainName = (fund: string): string => `reconciler/${fund}`;

/** Checks each audit chain, then holds the tables that answers are served from to what the chain says. */
export async function verifyRecord(reader: Db, duties: readonly Duty[]): Promise<ChainHead[]> {
  const { db } = reader;
  const names = db
    .selectFrom('funds')
    .select('fund')
    .union(db.selectFrom('audit').select('fund'))
    .union(db.selectFrom('reports').select('fund'));
  const heads: ChainHead[] = [];
  const settings = new Map<string, string>();
  for (const { fund } of await names.orderBy('fund').execute()) {
    const head = { chain: auditChainName(fund), seq: 0, hash: '' };
    const told = new Told(settings);
    const pages = walkChain<RowOf<'audit'>>(
      {
        after: (seq) =>
          db
            .selectFrom('audit')
            .selectAll()
            .where('fund', '=', fund)
            .where('seq', '>', seq)
            .orderBy('seq')
            .limit(200)
            .execute(),
        hashOf: auditHash,
        describe: ({ kind, subject }) => `${kind} ${subject}`,
      },
      head,
    );
    for await (const rows of pages) for (const row of rows) await told.take(reader, row);
    await told.compare(reader, fund);
    if (fund !== NO_FUND) await verifyBookDays(reader, fund);
    await verifyUploads(reader, fund);
    for (const duty of duties) await duty.verify?.(reader, fund);
    if (head.seq > 0) heads.push(head);
  }
  // A day that does not stand may still be waiting for its market.
  const named = db.selectFrom('book_days').select('market').distinct().where('stands', '=', 1);
  await verifyMarkets(reader, 'reconciler', await named.execute());
  // Sessions come and go, and are no part of the record.
  const stored = (await db.selectFrom('settings').selectAll().where('kind', '<>', 'session').execute()).map(
    ({ kind, key, value }): [string, string] => {
      const parsed = JSON.parse(value);
      return [`${kind} ${kind === 'token' ? parsed.id : key}`, canonicalJson(parsed)];
    },
  );
  requireRecorded('the setting', settings, new Map(stored));
  return heads;
}

const SETTING_RECORDS = new Map([
  ['terms.set', 'terms'],
  ['calendar.set', 'calendar'],
  ['user.set', 'user'],
  ['token.issued', 'token'],
  ['token.revoked', 'token'],
]);

type Asked = { change: Change; approver?: Side; seen?: unknown };

const asRecorded = (row: RowOf<'approvals'>) => ({
  asked: {
    change: JSON.parse(row.change),
    approver: row.approver ?? undefined,
    seen: JSON.parse(row.seen ?? 'null') ?? undefined,
  },
  by: row.requested_by,
  status: row.status,
  answers: answersOf(row),
});

/** What one fund's chain says that the other tables should hold. */
class Told {
  private readonly reports = new Map<string, string>();
  private readonly outcomes = new Map<string, string>();
  private readonly publications = new Map<string, { publication: Publication; restatements: number }>();
  private readonly approvals = new Map<string, { asked: Asked; by: string; status: string; answers?: ShownAnswer[] }>();
  private readonly decisions = new RecordedDecisions();

  constructor(private readonly settings: Map<string, string>) {}

  async take(reader: Db, row: RowOf<'audit'>): Promise<void> {
    const { fund, kind, subject, actor } = row;
    const detail = JSON.parse(row.detail);
    const setting = SETTING_RECORDS.get(kind);
    const approval = this.approvals.get(String(detail?.approval));
    this.decisions.take(kind, subject, detail);
    if (approval && kind === 'approval.approved') this.decisions.takeApproved(approval.asked.change);
    if (approval?.asked.change.kind === 'correction') {
      if (kind === 'correction.queued') approval.answers = unanswered(approval.asked.change);
      if (kind === 'correction.answered') approval.answers = withAnswer(approval.answers ?? [], detail.answer);
    }
    if (setting) {
      this.settings.set(
        `${setting} ${setting === 'terms' ? fund : setting === 'token' ? detail.id : subject}`,
        canonicalJson(detail),
      );
    } else if (kind === 'day.reconciled') {
      this.reports.set(`${subject} version ${detail.version}`, detail.digest);
      this.outcomes.set(subject, `${detail.version} ${detail.outcome}`);
      await verifyReport(reader, fund, subject, detail.version, detail.digest);
    } else if (kind === 'nav.published') {
      this.publications.set(subject, { publication: { ...detail, openBreaks: [] }, restatements: 0 });
    } else if (kind === 'nav.restated') {
      const published = this.publications.get(subject);
      if (published) published.restatements++;
    } else if (kind === 'approval.requested') {
      const { change, approver, seen } = detail;
      this.approvals.set(String(detail.approval), { asked: { change, approver, seen }, by: actor, status: 'waiting' });
    } else if (approval && /^(approval|decision)\./.test(kind)) {
      approval.status = kind === 'decision.restored' ? 'approved' : kind.slice(kind.indexOf('.') + 1);
    } else if (kind === 'break.attach') {
      const file = await reader.db
        .selectFrom('attachments')
        .select('body')
        .where('digest', '=', detail.digest)
        .executeTakeFirst();
      if (!file || sha256(file.body) !== detail.digest)
        throw new Altered(`reconciler: the file attached in record ${row.seq} of ${fund} has changed`);
    }
  }

  async compare(reader: Db, fund: string): Promise<void> {
    const { db } = reader;
    await this.decisions.compare(reader, fund);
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
      new Map(
        [...this.publications].map(([date, { publication, restatements }]) => [
          date,
          canonicalJson(['published', JSON.parse(publishedColumn(publication, restatements))]),
        ]),
      ),
      new Map(
        days
          .filter((day) => day.state === 'published' || day.published)
          .map((day) => [day.date, canonicalJson([day.state, JSON.parse(day.published ?? 'null')])]),
      ),
    );

    const approvals = await db.selectFrom('approvals').selectAll().where('fund', '=', fund).execute();
    requireRecorded(
      'approval',
      new Map([...this.approvals].map(([id, approval]) => [id, canonicalJson(approval)])),
      new Map(approvals.map((row) => [String(row.id), canonicalJson(asRecorded(row))])),
    );
  }
}

async function verifyReport(reader: Db, fund: string, date: string, version: number, digest: string): Promise<void> {
  const row = await reportsOf(reader, fund, date).selectAll().where('version', '=', version).executeTakeFirst();
  const isWhole = async ({ body, matches, summary }: RowOf<'reports'>) => {
    const text = await unpackText(body);
    const { bookVersions, reconciledAt, ...figures }: ReportSummary = JSON.parse(summary);
    const { level, difference, unexplained, classes } = summaryOf(JSON.parse(text) as DayReport, {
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

async function verifyBookDays({ db }: Db, fund: string): Promise<void> {
  const ofFund = db.selectFrom('book_days').where('fund', '=', fund);
  for (const { side, digest, date } of await ofFund.select(['side', 'digest', 'date']).orderBy('date').execute()) {
    const day = await ofFund
      .selectAll()
      .where('side', '=', side)
      .where('digest', '=', digest)
      .executeTakeFirstOrThrow();
    if (!(await isIntact(day)))
      throw new Altered(`reconciler: its copy of the ${side}'s ${fund} ${date} does not match its digest`);
  }
}
