import type { InstructionFinding } from '../../../../../contracts/duties/instructions';
import type { Finding } from '../../../../../contracts/duties/limit-results';
import { explainFinding } from '../../../../../contracts/wording/instructions';
import { withoutFigures } from '../../../../../contracts/wording/limits';
import { orderBy } from '../../../../../shared/base/collections';
import type { Db } from '../../../core/context/reconciler';
import { SHOWN } from '../rules/evaluation/evaluate';
import { type Audience, hiddenLimitsOf, type IsHidden } from './hidden-limits';

// A limit across a manager's funds reveals their holdings. Stored checks are hashed and cannot be edited, so those
// figures are removed from each answer to a reader who may not see all the funds.

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && Object.prototype.toString.call(value) === '[object Object]';
const isAcrossFunds = (value: unknown): value is Finding =>
  isObject(value) && typeof value.others === 'string' && Array.isArray(value.holdings);
const isInstructionFinding = (value: unknown): value is InstructionFinding =>
  isObject(value) && value.code === 'limit-breached';

/** Drops the amount, base, ratio and headroom, since each would reveal what the other funds hold. */
const withoutTotals = ({ subject, state, bound, holdings, moreHoldings }: Finding): Finding => ({
  ...{ subject, state, bound, holdings, moreHoldings },
  withheld: true,
});

/** Also hides the findings' order, and which of many were nearest to the limit, since these reveal holdings too. */
const unranked = (findings: Finding[]): Finding[] =>
  findings
    .filter(({ state }) => state === 'outside' || findings.length < SHOWN.findings)
    .sort(orderBy(({ state, subject }) => `${+(state !== 'outside')} ${subject}`))
    .map(withoutTotals);

function instructionFindingWithheld(finding: InstructionFinding): InstructionFinding {
  const { value, valueZh } = finding;
  const facts = { ...finding, value: value && withoutFigures(value), valueZh: valueZh && withoutFigures(valueZh) };
  return { ...facts, message: explainFinding(facts, 'en') };
}

/**
 * Walks an answer and withholds the hidden figures. All that is inside an object with a `fund` field belongs to that
 * fund. Parts with nothing to withhold are not copied.
 */
function withheld(value: unknown, fund: string, hiddenOf: (fund: string) => IsHidden | undefined): unknown {
  if (Array.isArray(value) && isAcrossFunds(value[0])) return hiddenOf(fund) ? unranked(value) : value;
  if (isAcrossFunds(value)) return hiddenOf(fund) ? withoutTotals(value) : value;
  if (isInstructionFinding(value)) return hiddenOf(fund)?.(value.subject) ? instructionFindingWithheld(value) : value;
  if (Array.isArray(value)) {
    const items = value.map((item) => withheld(item, fund, hiddenOf));
    return items.some((item, place) => item !== value[place]) ? items : value;
  }
  if (!isObject(value)) return value;
  const own = typeof value.fund === 'string' ? value.fund : fund;
  let copy = value;
  for (const [field, part] of Object.entries(value)) {
    const shown = withheld(part, own, hiddenOf);
    if (shown !== part) copy = { ...copy, [field]: shown };
  }
  return copy;
}

/**
 * Removes from any answer the figures that count funds which the audience may not read. `fund` is the fund that the
 * answer is about, where the answer does not say.
 */
export async function withholdFrom(db: Db, audience: Audience, answer: unknown, fund = ''): Promise<unknown> {
  if (audience.funds === 'all') return answer;
  // The first pass only finds the funds to ask about.
  const hidden = new Map<string, IsHidden | undefined>();
  withheld(answer, fund, (each) => void hidden.set(each, undefined));
  for (const each of hidden.keys()) hidden.set(each, await hiddenLimitsOf(db, audience, each));
  return hidden.size === 0 ? answer : withheld(answer, fund, (each) => hidden.get(each));
}
