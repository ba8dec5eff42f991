import { bothSides, SIDES } from '../../../../contracts/primitives';
import { decimal, sum } from '../../../../shared/accounting/decimal/decimal';
import { checkBalance, type StatedBalance } from './check-balance';
import type { EvidenceFindings } from './evidence-findings';
import type { UploadedFact } from './facts';

/**
 * Checks that each statement opens where the one before it closed, and compares the day's closing balance with both
 * books. Returns each account's latest closing balance.
 */
export function checkCash(findings: EvidenceFindings, facts: readonly UploadedFact<'cash'>[]): [string, string][] {
  const closings = new Map(findings.before.closings);
  const { date, days } = findings.context;
  for (const account of new Set(facts.flatMap((fact) => (fact.opening ? fact.account : [])))) {
    findings.againstBoth.delete(`opening\n${account}`);
  }
  for (const { account, opening, closing, upload, source, date: stated } of facts) {
    const last = closings.get(account);
    if (source !== 'count' && closing !== undefined) closings.set(account, closing);
    if (last !== undefined && opening !== undefined && opening !== last) {
      findings.raise(`opening\n${account}`, {
        area: 'cash-balance',
        key: account,
        differences: [],
        evidence: [
          {
            upload,
            source,
            supports: 'neither',
            stated: [
              { field: 'opening', value: opening },
              { field: 'lastClosing', value: last },
            ],
          },
        ],
      });
    }
    if (stated !== date || closing === undefined) continue;
    const booked = bothSides((side) => {
      const held = days[side].state.cash.find((item) => item.account === account);
      return held || !days[side].stated ? decimal(held?.balance ?? '0') : undefined;
    });
    const balance = { area: 'cash-balance', key: account, field: 'balance', stated: decimal(closing), booked } as const;
    checkBalance(findings, { ...balance, origin: { upload, source }, causedBy: movementCauses(findings, balance) });
  }
  return [...closings];
}

/** The breaks in movements against both books, if together they account for the whole difference in the balance. */
function movementCauses(
  { againstBoth }: EvidenceFindings,
  { key, stated, booked }: Pick<StatedBalance, 'key' | 'stated' | 'booked'>,
): string[] {
  const movements = [...againstBoth.values()]
    .map((raised) => raised.break)
    .filter((item) => item.area === 'cash-movement' && item.key === key);
  const gap = sum(movements, ({ differences, evidence }) => {
    const own = differences.find(({ field }) => field === 'amount');
    const theirs = evidence?.[0]?.stated.find(({ field }) => field === 'amount');
    return decimal(own?.manager ?? own?.custodian ?? '0') - decimal(theirs?.value ?? '0');
  });
  return SIDES.every((side) => booked[side] === stated + gap) ? movements.map(({ id }) => id) : [];
}
