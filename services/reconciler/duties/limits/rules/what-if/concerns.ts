import type { ClosedDay } from '../../../../../../contracts/books/closed-day';
import type { Concern } from '../../../../../../contracts/duties/limit-concerns';
import type { WhatIf } from '../../../../../../contracts/duties/limit-results';
import { explainConcern } from '../../../../../../contracts/wording/limit-concerns';
import { abs, decimal, format } from '../../../../../../shared/accounting/decimal/decimal';

const WEIGHTS: Record<Concern['code'], Concern['weight']> = {
  oversale: 'breach',
  'locked-sale': 'breach',
  'wrong-way': 'breach',
  'past-maturity': 'breach',
  'cash-short': 'breach',
  'no-limits': 'not-evaluated',
  'nothing-checked': 'not-evaluated',
  'unknown-security': 'not-evaluated',
  'zero-price': 'not-evaluated',
  'far-price': 'not-evaluated',
  'amount-differs': 'not-evaluated',
  'no-price': 'not-evaluated',
  'stale-price': 'not-evaluated',
  'book-restating': 'not-evaluated',
  'closes-unseen': 'not-evaluated',
  'margin-shortfall': 'note',
  'not-evaluated': 'note',
  'outside-unbound': 'note',
  'old-price': 'note',
  'book-behind': 'note',
};

export function concern(code: Concern['code'], subject = '', value?: string, bound?: string): Concern {
  const facts = { code, subject, value, bound };
  return { ...facts, weight: WEIGHTS[code], message: explainConcern(facts, 'en') };
}

export function verdictOn(effects: WhatIf['limits'], concerns: readonly Concern[]): WhatIf['verdict'] {
  const weighs = (weight: Concern['weight']) => concerns.some((each) => each.weight === weight);
  if (weighs('breach') || effects.some(({ effect }) => effect !== 'not-evaluated')) return 'breach';
  return weighs('not-evaluated') || effects.length > 0 ? 'not-evaluated' : 'pass';
}

/** Concerns about the book's flags that the trades raise or make worse. */
export function bookingConcerns(withTrades: ClosedDay, without: ClosedDay): Concern[] {
  return withTrades.flags.flatMap(({ code, subject, value = '' }) => {
    if (code === 'locked-sale' || code === 'past-maturity') return concern(code, subject, value);
    if (code !== 'oversale' && code !== 'wrong-way' && code !== 'margin-shortfall') return [];
    const before = without.flags.find((each) => each.code === code && each.subject === subject)?.value ?? '0';
    const size = abs(decimal(value));
    return size > abs(decimal(before)) ? concern(code, subject, format(size, code === 'oversale' ? 0 : 2)) : [];
  });
}

/** Concerns about limits that the answer says nothing of, so that a pass is not read as more than it is. */
export function coverageConcerns(checked: WhatIf['checked'], effects: WhatIf['limits'], hasLimits: boolean): Concern[] {
  if (!hasLimits) return [concern('no-limits')];
  const named = (code: Concern['code'], some: WhatIf['checked']) =>
    some.length > 0 ? [concern(code, some.map(({ limit }) => limit).join(', '))] : [];
  const others = checked.filter(({ limit }) => !effects.some((effect) => effect.limit === limit));
  if (effects.length === 0 && !checked.some(({ verdict }) => verdict === 'pass' || verdict === 'breach'))
    return [concern('nothing-checked')];
  const notEvaluated = others.filter(({ verdict }) => verdict === 'not-evaluated');
  const unbound = others.filter(
    ({ notBinding, touched, findings }) =>
      notBinding && notBinding.reason !== 'not-held' && touched && findings.some(({ state }) => state === 'outside'),
  );
  return [...named('not-evaluated', notEvaluated), ...named('outside-unbound', unbound)];
}
