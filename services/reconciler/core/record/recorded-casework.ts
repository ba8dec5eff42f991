import type { Change } from '../../../../contracts/casework/approvals';
import { canonicalJson, sha256 } from '../../../../shared/base/digest';
import { Altered, requireRecorded } from '../../../../shared/platform/store/chain';
import type { Db } from '../context/reconciler';
import { resumedFrom, suspendedFrom } from '../publishing/suspensions';
import type { AuditEntry } from '../storage/audit';
import type { Suspension } from '../storage/bodies';
import { suspensionsOf } from '../storage/funds';
import type { RecordedRequests } from './recorded-requests';

interface Handling {
  assignee?: string | null;
  reason?: string | null;
  acceptedUntil?: string;
}

const asText = ({ assignee, reason }: Handling) => canonicalJson([assignee ?? null, reason ?? null]);

/** What a fund's chain says that people decided: who has each break, when valuation is suspended, and errors' causes. */
export class RecordedCasework {
  private readonly breaks = new Map<string, Handling>();
  private readonly causes = new Map<string, string>();
  private suspensions: Suspension[] = [];

  constructor(private readonly requests: RecordedRequests) {}

  async take(reader: Db, entry: AuditEntry): Promise<void> {
    const { kind, subject, detail } = entry;
    const set = (part: Handling) => this.breaks.set(subject, { ...this.breaks.get(subject), ...part });
    if (kind === 'approval.approved') this.takeApproved(this.requests.changeOf(detail.approval));
    if (kind === 'error.attributed') this.causes.set(subject, detail.cause);
    if (kind === 'break.assign') set({ assignee: detail.assignee });
    if (kind === 'break.reason') set({ reason: detail.code });
    if (kind === 'break.accept') set({ acceptedUntil: detail.until });
    if (kind === 'break.reopen' || kind === 'break.acceptance-lapsed') set({ acceptedUntil: undefined });
    if (kind === 'break.continues') {
      const { assignee, reason } = this.breaks.get(detail.break) ?? {};
      set({ assignee, reason });
    }
    if (entry.kind === 'break.attach') await verifyAttachment(reader, entry);
  }

  private takeApproved(change: Change | undefined): void {
    if (change?.kind === 'suspend') this.suspensions = suspendedFrom(this.suspensions, change.from);
    if (change?.kind === 'resume') this.suspensions = resumedFrom(this.suspensions, change.from);
    if (change?.kind === 'attribute-error') this.causes.set(change.date, change.cause);
  }

  async compare({ db }: Db, fund: string): Promise<void> {
    const rows = await db
      .selectFrom('breaks')
      .select(['id', 'status', 'assignee', 'reason_code as reason', 'accepted_until'])
      .where('fund', '=', fund)
      .execute();
    const handled = (list: [string, Handling][]) =>
      new Map(list.filter(([, each]) => each.assignee ?? each.reason).map(([id, each]) => [id, asText(each)]));
    requireRecorded(
      'the assignee or reason of break',
      handled([...this.breaks]),
      handled(rows.map((row) => [row.id, row])),
    );
    // An acceptance also ends with its break, which leaves no record, so only those that stand are held to the chain.
    const accepted = rows.filter(({ status, accepted_until }) => status === 'accepted' || accepted_until);
    requireRecorded(
      'the acceptance of break',
      new Map(accepted.map(({ id }) => [id, `accepted ${this.breaks.get(id)?.acceptedUntil}`])),
      new Map(accepted.map(({ id, status, accepted_until }) => [id, `${status} ${accepted_until}`])),
    );

    const row = await db.selectFrom('funds').select('suspensions').where('fund', '=', fund).executeTakeFirst();
    requireRecorded(
      'the suspension of valuation of',
      new Map([[fund, canonicalJson(this.suspensions)]]),
      new Map([[fund, canonicalJson(row ? suspensionsOf(row) : [])]]),
    );
    const days = db.selectFrom('days').select(['date', 'error_cause']).where('fund', '=', fund);
    const attributed = await days.where('error_cause', 'is not', null).execute();
    requireRecorded(
      `the cause of the error of ${fund}`,
      this.causes,
      new Map(attributed.map(({ date, error_cause }) => [date, error_cause ?? ''])),
    );
  }
}

async function verifyAttachment({ db }: Db, { fund, seq, detail }: AuditEntry<'break.attach'>): Promise<void> {
  const file = await db.selectFrom('attachments').select('body').where('digest', '=', detail.digest).executeTakeFirst();
  if (!file || sha256(file.body) !== detail.digest)
    throw new Altered(`reconciler: the file attached in record ${seq} of ${fund} has changed`);
}
