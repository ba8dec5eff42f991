import { canonicalJson } from '../../../../shared/base/digest';
import { verifyMarkets } from '../../../../shared/book/stored/market-day';
import { isIntact } from '../../../../shared/book/stored/packed-day';
import { listSettings } from '../../../../shared/platform/settings/settings';
import { Altered, type ChainHead, requireRecorded, walkChain } from '../../../../shared/platform/store/chain';
import { commonTables } from '../../../../shared/platform/store/retype';
import type { Duty } from '../context/duty';
import type { Db } from '../context/reconciler';
import { NO_FUND, type RowOf } from '../schema/tables';
import { type AuditEntry, auditHash, entryIn } from '../storage/audit';
import { verifyUploads } from '../uploads/verify-uploads';
import { RecordedCasework } from './recorded-casework';
import { RecordedDays } from './recorded-days';
import { RecordedRequests } from './recorded-requests';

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
    const requests = new RecordedRequests();
    const recorded = [new RecordedCasework(requests), new RecordedDays(), requests];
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
    for await (const rows of pages) {
      for (const entry of rows.map(entryIn)) {
        noteSetting(settings, entry);
        for (const part of recorded) await part.take(reader, entry);
      }
    }
    for (const part of recorded) await part.compare(reader, fund);
    if (fund !== NO_FUND) await verifyBookDays(reader, fund);
    await verifyUploads(reader, fund);
    for (const duty of duties) await duty.verify?.(reader, fund);
    if (head.seq > 0) heads.push(head);
  }
  // A day that does not stand may still be waiting for its market.
  const named = db.selectFrom('book_days').select('market').distinct().where('stands', '=', 1);
  await verifyMarkets(reader, 'reconciler', await named.execute());
  requireRecorded('the setting', settings, await storedSettings(reader));
  return heads;
}

/** Sessions come and go, and are no part of the record. */
async function storedSettings(reader: Db): Promise<Map<string, string>> {
  const stored = new Map<string, string>();
  for (const kind of ['terms', 'calendar', 'user'] as const)
    for (const { key, value } of await listSettings(commonTables(reader), kind))
      stored.set(`${kind} ${key}`, canonicalJson(value));
  for (const { value } of await listSettings(commonTables(reader), 'token'))
    stored.set(`token ${value.id}`, canonicalJson(value));
  return stored;
}

function noteSetting(settings: Map<string, string>, { kind, fund, subject, detail }: AuditEntry): void {
  const set = (name: string) => settings.set(name, canonicalJson(detail));
  if (kind === 'terms.set') set(`terms ${fund}`);
  if (kind === 'calendar.set') set(`calendar ${subject}`);
  if (kind === 'user.set') set(`user ${subject}`);
  if (kind === 'token.issued' || kind === 'token.revoked') set(`token ${detail.id}`);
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
