import type { Period } from '../../../../shared/accounting/calendar/period';
import type { Db } from '../../core/context/reconciler';
import { auditRecord, chainHead, recordsAbout } from '../../core/storage/audit';
import { acceptancesOf, FEES_SUBJECT } from '../fees/acceptances';
import { checkFees, endingWithin } from '../fees/check-fees';
import { STATEMENTS_SUBJECT, statementsAsOf } from './acts';
import { type PeriodFacts, servedPeriod } from './served-period';

/** Everything that an auditor would ask for about one period: its statements now, and as each person saw them. */
export async function periodDossier(reader: Db, facts: PeriodFacts, period: Period) {
  const served = servedPeriod(facts, period);
  const { fund } = served;
  const fees = endingWithin(checkFees(facts.months, facts.rules, await acceptancesOf(reader, fund)), period);
  const about = async (subject: string, periods: string[]) =>
    (await recordsAbout(reader, fund, subject).execute())
      .filter(({ detail }) => periods.includes(JSON.parse(detail).period))
      .map(auditRecord);
  const figures: Record<string, unknown> = {};
  for (const act of served.acts) figures[act.figures] = await statementsAsOf(reader, act);
  const feePeriods = fees.map((line) => line.period);
  return {
    ...served,
    terms: facts.rules.terms.versions,
    figures,
    fees,
    audit: [...(await about(STATEMENTS_SUBJECT, [period.id])), ...(await about(FEES_SUBJECT, feePeriods))],
    chainHead: await chainHead(reader, fund),
  };
}
