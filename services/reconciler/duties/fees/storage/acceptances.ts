import type { FeeLine } from '../../../../../contracts/duties/fees';
import { conflict } from '../../../../../shared/base/domain-error';
import { instant } from '../../../../../shared/base/zone';
import type { Db, FundTransaction } from '../../../core/context/reconciler';
import { entriesOf, record } from '../../../core/storage/audit';
import type { Acceptances } from '../rules/check-fees';

export const FEES_SUBJECT = 'fees';

declare module '../../../core/storage/audit' {
  interface AuditDetails {
    'fee.accepted': Pick<FeeLine, 'period' | 'fee' | 'class' | 'problems' | 'digest'> & { reason: string };
  }
}

export async function acceptancesOf(db: Db, fund: string): Promise<Acceptances> {
  const entries = await entriesOf(db, { fund, subject: FEES_SUBJECT }, 'fee.accepted');
  return new Map(
    entries.map(({ actor, at, detail: { digest, reason } }) => [digest, { by: actor, at: instant(at), reason }]),
  );
}

/** Ends the alert about a fee for as long as its problems and payments stay exactly as they are. */
export async function acceptFeeProblems(
  tx: FundTransaction,
  lines: readonly FeeLine[],
  digest: string,
  reason: string,
) {
  const line = lines.find((each) => each.digest === digest);
  if (!line) throw conflict('stale', 'no fee has these figures now; read the fees again');
  if (line.accepted) throw conflict('wrong-state', `${line.accepted.by} has accepted this already`);
  if (line.problems.length === 0) throw conflict('wrong-state', 'nothing is wrong with this fee');
  const { period, fee, problems } = line;
  await record(tx, 'fee.accepted', FEES_SUBJECT, { period, fee, class: line.class, problems, digest, reason });
}
