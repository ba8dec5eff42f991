import { ACCOUNT } from '../../../../../shared/accounting/chart/accounts';
import {
  abs,
  type Decimal,
  decimal,
  divide,
  money,
  multiply,
  sum,
} from '../../../../../shared/accounting/decimal/decimal';
import { apportion } from '../../../../../shared/accounting/ledger/classes';
import { type LeafGap, stillOpen, take } from '../gaps/gap';
import { isDerivative } from '../gaps/lines';
import { type Explanation, effectOf, FEN, only, portion } from './explanation';

/** A tax, and the surcharges that are levied on it. */
export type Taxes = [LeafGap, ...LeafGap[]];

const MOST_TAX_ACCOUNTS = 40;
/** City construction tax, the two education surcharges and their sums. Small taxpayers pay half. */
const SURCHARGE_RATES = [
  '0.07',
  '0.05',
  '0.01',
  '0.03',
  '0.02',
  '0.12',
  '0.10',
  '0.06',
  '0.035',
  '0.025',
  '0.005',
  '0.015',
].map(decimal);
/** VAT on a gain that includes it at 3% or 6%, or that does not. One account may hold its surcharges too. */
const VAT_RATES = [
  divide(decimal('3'), decimal('103'), 18),
  decimal('0.03'),
  divide(decimal('6'), decimal('106'), 18),
].flatMap((rate) => ['1', '1.12', '1.06'].map((surcharged) => multiply(rate, decimal(surcharged), 18)));
/** A smaller tax fits some rate by chance. */
const LEAST_TAX = decimal('0.5');

const isSurcharge = ({ name, path }: LeafGap): boolean =>
  /附加|城建|城市维护|教育/.test(/增值税|销项/.test(name) ? name : path);
const isVat = (gap: LeafGap): boolean =>
  gap.code === ACCOUNT.taxesPayable && !isSurcharge(gap) && !/所得税|印花税/.test(gap.path);

const isLeviedOn = ({ left }: LeafGap, base: Decimal): boolean =>
  abs(base) >= LEAST_TAX && SURCHARGE_RATES.some((rate) => abs(multiply(base, rate) - left.value) <= 2n * FEN);

/** Groups each VAT account with the surcharges whose differences are a statutory share of its own. */
export function groupTaxes(leaves: readonly LeafGap[]): Taxes[] {
  const taxes = stillOpen(leaves).filter(({ code }) => code === ACCOUNT.taxesPayable);
  if (taxes.length > MOST_TAX_ACCOUNTS) return [];
  const groups = taxes.filter(isVat).map((vat): Taxes => [vat]);
  const unlevied = taxes.filter(isSurcharge).filter((surcharge) => {
    const group = only(groups.filter(([vat]) => isLeviedOn(surcharge, vat.left.value)));
    group?.push(surcharge);
    return !group;
  });
  // Where only the surcharges differ, the largest is the city construction tax, and gives their base.
  const [largest, ...others] = unlevied.sort((a, b) => Number(abs(b.left.value) - abs(a.left.value)));
  if (!largest || others.length === 0) return groups;
  const bases = SURCHARGE_RATES.slice(0, 2).map((rate) => divide(largest.left.value, rate));
  return bases.some((base) => others.every((each) => isLeviedOn(each, base)))
    ? [...groups, [largest, ...others]]
    : groups;
}

/** The change in valuation gains that a cause makes. */
const unrealised = ({ shares, cause }: Explanation): Decimal =>
  sum(shares, ({ gap, value, cost }) =>
    gap.kind === 'holding'
      ? value - cost
      : cause === 'price' && shares.length === 1 && isDerivative(gap.code)
        ? value
        : 0n,
  );

/** Joins VAT and its surcharges to the one cause whose gain it is the tax on, or to all of them if it is on their sum. */
export function joinTaxes(explanations: readonly Explanation[], groups: readonly Taxes[]): void {
  const gains = explanations.flatMap((explanation) => {
    const gain = unrealised(explanation);
    const [{ event, amount = '0' } = {}] = explanation.facts.either;
    // A sale's gain is taxed before its fees, which are not known apart.
    const sale = {
      explanation,
      gain: effectOf(explanation) - gain,
      slack: portion(decimal(amount), '0.002'),
      realised: true,
    };
    return [{ explanation, gain, slack: 0n, realised: false }, ...(event === 'sale' ? [sale] : [])].filter(
      (each) => each.gain,
    );
  });
  const valuations = gains.filter(({ realised }) => !realised);
  const prices = valuations.filter(
    ({ explanation }) => explanation.cause === 'price' || explanation.cause === 'fx-rate',
  );
  for (const taxes of groups) {
    const [vat] = taxes;
    if (!isVat(vat) || abs(vat.left.value) < LEAST_TAX || taxes.some(({ open }) => !open)) continue;
    const bases = VAT_RATES.map((rate) => ({ base: divide(-vat.left.value, rate), rounding: divide(2n * FEN, rate) }));
    const isTaxOn = (gain: Decimal, slack = 0n) =>
      bases.some(({ base, rounding }) => abs(base - gain) <= rounding + slack);
    const singles = gains.filter(({ gain, slack }) => isTaxOn(gain, slack));
    const several = [prices, valuations].find((some) => some.length > 1 && isTaxOn(sum(some, ({ gain }) => gain)));
    const taxed = singles.length === 1 ? singles : singles.length === 0 ? (several ?? []) : [];
    for (const tax of taxes) {
      const parts = apportion(
        tax.left.value,
        taxed.map(({ gain }) => gain),
      );
      for (const [at, { explanation, realised }] of taxed.entries()) {
        const value = parts[at] ?? 0n;
        if (!value) continue;
        const result = tax !== vat ? ACCOUNT.taxes : realised ? ACCOUNT.investmentIncome : ACCOUNT.fairValueGains;
        explanation.shares.push(take(tax, { value }, result));
        explanation.facts.tax = money(decimal(explanation.facts.tax ?? '0') + value);
      }
    }
  }
}
