import type { PeriodAct, ServedPeriod } from '../../../../../contracts/duties/periods';
import type { Side } from '../../../../../contracts/primitives';
import { conflict, forbidden } from '../../../../../shared/base/domain-error';
import { InputError } from '../../../../../shared/base/input-error';

/** What a person asks to do with a period's statements, with the digests of the figures that they saw. */
export interface Decision extends Partial<Record<Side, string>> {
  kind: Exclude<PeriodAct['kind'], 'prevailed'>;
  by: string;
  note?: string;
}

function requireSeen(served: ServedPeriod, side: Side, seen: string | undefined): void {
  const basis = served[side];
  if (!basis?.final)
    throw conflict('wrong-state', `the ${side}'s book has not closed every valuation day of ${served.period}`);
  if (basis.digest !== seen)
    throw conflict('stale', `the ${side}'s figures for ${served.period} have changed since you read them`);
}

/** Throws unless the act may be made on the period as it stands. */
export function checkDecision(served: ServedPeriod, decision: Decision): void {
  const { kind, by, note } = decision;
  const { period, agreement, acts } = served;
  const submission = acts.findLast((act) => act.kind === 'submitted');
  requireSeen(served, 'manager', decision.manager);
  if (kind === 'submitted') {
    if (served.manager?.untied.length)
      throw conflict('not-tied', `the statements of ${period} do not tie to the book; run twinbook verify`);
    if (submission?.current) throw conflict('wrong-state', `these figures for ${period} are submitted already`);
    return;
  }

  requireSeen(served, 'custodian', decision.custodian);
  if (!submission?.current) throw conflict('wrong-state', `the manager has not submitted these figures for ${period}`);
  if (submission.by === by) throw forbidden('the person who submitted statements may not review them');
  if (kind === 'dissented') return;
  if (served.status === 'signed') throw conflict('wrong-state', `these figures for ${period} are signed already`);
  if (agreement === 'differs' || agreement === 'not-checked') {
    const cause = agreement === 'differs' ? 'differ' : 'cannot be compared, as their notes say';
    throw conflict('not-agreed', `the two books' statements of ${period} ${cause}; correct a book, or dissent`);
  }
  if (agreement === 'balances-only' && !note) {
    const message = 'note is missing: only the balances could be compared, so say how the income was checked';
    throw new InputError('request-invalid', message, 'note');
  }
}
