import type { ShownAnswer } from '../../../../contracts/books/corrections';
import type { Approval, Change } from '../../../../contracts/casework/approvals';
import { canonicalJson } from '../../../../shared/base/digest';
import { requireRecorded } from '../../../../shared/platform/store/chain';
import type { Db } from '../context/reconciler';
import { answersOf, unanswered, withAnswer } from '../corrections/booking';
import type { RowOf } from '../schema/tables';
import type { AuditDetails, AuditEntry } from '../storage/audit';
import { BODIES } from '../storage/bodies';

interface RecordedRequest {
  asked: Omit<AuditDetails['approval.requested'], 'approval'>;
  by: string;
  status: Approval['status'];
  answers?: ShownAnswer[] | undefined;
}

const STATUS_AFTER = {
  'approval.approved': 'approved',
  'approval.rejected': 'rejected',
  'approval.stale': 'stale',
  'approval.refused': 'refused',
  'decision.lapsed': 'lapsed',
  'decision.restored': 'approved',
} as const;

const asRecorded = (row: RowOf<'approvals'>): RecordedRequest => ({
  asked: {
    change: BODIES.approvals.change.read(row.change),
    approver: row.approver ?? undefined,
    seen: row.seen === null ? undefined : BODIES.approvals.seen.read(row.seen),
  },
  by: row.requested_by,
  status: row.status,
  answers: answersOf(row),
});

/** What a fund's chain says of each request for a second person. */
export class RecordedRequests {
  private readonly requests = new Map<number, RecordedRequest>();

  changeOf(approval: number): Change | undefined {
    return this.requests.get(approval)?.asked.change;
  }

  take(_reader: Db, { kind, actor, detail }: AuditEntry): void {
    switch (kind) {
      case 'approval.requested': {
        const { approval, change, approver, seen } = detail;
        this.requests.set(approval, { asked: { change, approver, seen }, by: actor, status: 'waiting' });
        break;
      }
      case 'approval.approved':
      case 'approval.rejected':
      case 'approval.stale':
      case 'approval.refused':
      case 'decision.lapsed':
      case 'decision.restored': {
        const request = this.requests.get(detail.approval);
        if (request) request.status = STATUS_AFTER[kind];
        break;
      }
      case 'correction.queued':
      case 'correction.answered': {
        const request = this.requests.get(detail.approval);
        if (request?.asked.change.kind !== 'correction') break;
        request.answers =
          kind === 'correction.queued'
            ? unanswered(request.asked.change)
            : withAnswer(request.answers ?? [], detail.answer);
      }
    }
  }

  async compare({ db }: Db, fund: string): Promise<void> {
    const rows = await db.selectFrom('approvals').selectAll().where('fund', '=', fund).execute();
    requireRecorded(
      'approval',
      new Map([...this.requests].map(([id, request]) => [String(id), canonicalJson(request)])),
      new Map(rows.map((row) => [String(row.id), canonicalJson(asRecorded(row))])),
    );
  }
}
