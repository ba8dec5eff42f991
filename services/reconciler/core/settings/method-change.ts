import { CORRECTIONS, type FundMethod, METHODS } from '../../../../contracts/terms/methods';
import { methodOf, type Terms } from '../../../../contracts/terms/terms';
import { type Rules, termsAt } from '../../../../shared/accounting/terms/rules';
import { effectiveFrom } from '../../../../shared/accounting/terms/terms-history';
import { conflict } from '../../../../shared/base/domain-error';
import { InputError } from '../../../../shared/base/input-error';
import type { ChangeKind, ChangeOf } from '../context/change-kind';
import type { FundTransaction } from '../context/reconciler';
import { requireRules } from '../storage/funds';
import { setTerms, termsBasis } from './terms-change';

export function methodsOf(rules: Rules, today: string): FundMethod {
  const { inForce, latest } = rules.terms;
  const moves = inForce.filter((terms, index) => index === 0 || terms.method !== inForce[index - 1]?.method);
  return {
    method: methodOf(termsAt(rules, today)),
    history: moves.map((terms) => ({ method: methodOf(terms), from: terms.effectiveFrom })),
    newer: METHODS.filter((method) => method > methodOf(latest)).map((method) => ({
      method,
      corrects: CORRECTIONS[method].map(([en, zh]) => ({ en, zh })),
    })),
  };
}

/** The terms in force on the date go on under the new method, and so do later ones that name an older method. */
async function versionsFor(tx: FundTransaction, { method, from }: ChangeOf<'move-method'>): Promise<Terms[]> {
  const { terms } = await requireRules(tx, tx.fund);
  if (!terms.covers(from)) throw new InputError('request-invalid', `no terms are in force on ${from}`, 'from');
  const held = methodOf(terms.on(from));
  if (held >= method) throw conflict('wrong-state', `${tx.fund} is kept by method ${held} on ${from} already`);
  const stored = terms.versions.findLast((version) => effectiveFrom(version) <= from) ?? terms.latest;
  const later = terms.versions.filter(
    (version) => effectiveFrom(version) > from && (version.method ?? method) < method,
  );
  return [{ ...stored, effectiveFrom: from }, ...later].map((version) => ({ ...version, method }));
}

export const methodChange: ChangeKind<ChangeOf<'move-method'>> = {
  check: async (tx, change) => ({ subject: 'terms', basis: await termsBasis(tx, await versionsFor(tx, change)) }),
  apply: async (tx, change) => setTerms(tx, await versionsFor(tx, change)),
};
