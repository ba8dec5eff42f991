import type { Period } from '../../../../../shared/accounting/calendar/period';
import { instant } from '../../../../../shared/base/zone';
import type { Db } from '../../../core/context/reconciler';
import { chainHead, entriesOf } from '../../../core/storage/audit';
import { checkFees, endingWithin } from '../../fees/rules/check-fees';
import { acceptancesOf, FEES_SUBJECT } from '../../fees/storage/acceptances';
import { type PeriodFacts, servedPeriod } from '../rules/served-period';
import { AUDIT_KINDS, STATEMENTS_SUBJECT, statementsAsOf } from './acts';

/** Everything that an auditor would ask for about one period: its statements now, and as each person saw them. */
export async function periodDossier(reader: Db, facts: PeriodFacts, period: Period) {
  const served = servedPeriod(facts, period);
  const { fund } = served;
  const fees = endingWithin(checkFees(facts.months, facts.rules, await acceptancesOf(reader, fund)), period);
  const figures: Record<string, unknown> = {};
  for (const act of served.acts) figures[act.figures] = await statementsAsOf(reader, act);
  const feePeriods = fees.map((line) => line.period);
  const acts = await entriesOf(reader, { fund, subject: STATEMENTS_SUBJECT }, ...AUDIT_KINDS);
  const acceptances = await entriesOf(reader, { fund, subject: FEES_SUBJECT }, 'fee.accepted');
  const audit = [
    ...acts.filter(({ detail }) => detail.period === period.id),
    ...acceptances.filter(({ detail }) => feePeriods.includes(detail.period)),
  ];
  return {
    ...served,
    terms: facts.rules.terms.versions,
    figures,
    fees,
    audit: audit.map((entry) => ({ ...entry, at: instant(entry.at) })),
    chainHead: await chainHead(reader, fund),
  };
}
