import type { Change } from '../../../../contracts/casework/approvals';
import { canonicalJson } from '../../../../shared/base/digest';
import { requireRecorded } from '../../../../shared/platform/store/chain';
import type { Db } from '../context/reconciler';
import { resumedFrom, suspendedFrom } from '../publishing/changes';
import { type Suspension, suspensionsOf } from '../storage/funds';

interface Worked {
  assignee?: string | null;
  reason?: string | null;
  acceptedUntil?: string;
}

type Detail = { assignee?: string | null; code?: string; until?: string; break?: string; cause?: string };

const spelt = ({ assignee, reason }: Worked) => canonicalJson([assignee ?? null, reason ?? null]);

/** What a fund's chain says that people decided: who has each break, when valuation is suspended, and errors' causes. */
export class RecordedDecisions {
  private readonly breaks = new Map<string, Worked>();
  private readonly causes = new Map<string, string>();
  private suspensions: Suspension[] = [];

  takeApproved(change: Change): void {
    if (change.kind === 'suspend') this.suspensions = suspendedFrom(this.suspensions, change.from);
    if (change.kind === 'resume') this.suspensions = resumedFrom(this.suspensions, change.from);
    if (change.kind === 'attribute-error') this.causes.set(change.date, change.cause);
  }

  /** `id` is the record's subject. */
  take(kind: string, id: string, detail: Detail): void {
    if (kind === 'error.attributed') this.causes.set(id, detail.cause ?? '');
    const set = (part: Worked) => this.breaks.set(id, { ...this.breaks.get(id), ...part });
    if (kind === 'break.assign') set({ assignee: detail.assignee });
    if (kind === 'break.reason') set({ reason: detail.code });
    if (kind === 'break.accept') set({ acceptedUntil: detail.until });
    if (kind === 'break.reopen' || kind === 'break.acceptance-lapsed') set({ acceptedUntil: undefined });
    if (kind === 'break.continues') {
      const { assignee, reason } = this.breaks.get(detail.break ?? '') ?? {};
      set({ assignee, reason });
    }
  }

  async compare({ db }: Db, fund: string): Promise<void> {
    const rows = await db
      .selectFrom('breaks')
      .select(['id', 'status', 'assignee', 'reason_code as reason', 'accepted_until'])
      .where('fund', '=', fund)
      .execute();
    const worked = (list: [string, Worked][]) =>
      new Map(list.filter(([, each]) => each.assignee ?? each.reason).map(([id, each]) => [id, spelt(each)]));
    requireRecorded(
      'the assignee or reason of break',
      worked([...this.breaks]),
      worked(rows.map((row) => [row.id, row])),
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
