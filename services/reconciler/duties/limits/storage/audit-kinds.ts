import type { BreachStanding, BreachStep, LimitTally } from '../../../../../contracts/duties/limit-cases';
import type { BreachAction } from '../rules/breaches/standing';

/** What a person wrote or ruled. `through` is the breach's last close at that time. */
export type ActionDetail = { text: string; request?: number } & Pick<BreachAction, 'through' | 'cause' | 'cureBy'>;

type StepDetails = Record<`limit.${BreachStep}`, Pick<ActionDetail, 'text' | 'through'>>;

declare module '../../../core/storage/audit' {
  interface AuditDetails extends StepDetails {
    'limits.checked': { version: number; digest: string } & LimitTally;
    'limit.breach': ReturnType<typeof auditDetailOf>;
    'limit.ruling': ActionDetail;
  }
}

/** What the audit trail records of a breach, each time that it changes. */
export const auditDetailOf = ({
  limit,
  since,
  status,
  cause,
  cureBy,
  endedOn,
  cureByDoubt,
  replyByDoubt,
}: BreachStanding) => ({
  limit,
  since,
  status,
  cause,
  cureBy,
  endedOn,
  cureByDoubt,
  replyByDoubt,
});
