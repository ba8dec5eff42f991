import type { FundOpened } from '../../../../contracts/events/events';
import type { Terms } from '../../../../contracts/terms/terms';
import { decimal, divide, format, integer, money, sum } from '../../../../shared/accounting/decimal/decimal';
import { takeOnValue } from '../../../../shared/accounting/events/take-on';
import { basisPoints, fen, lotsFor } from '../model/amounts';
import { brandOf, fundId } from '../model/fund-names';
import type { DemoSettings } from '../model/options';
import type { Random } from '../model/random';

const STYLES = ['Growth', 'Dividend', 'Balanced', 'Value', 'Innovation'];

export function inventTerms(index: number, calendar: string, random: Random): Terms {
  const classC = { id: 'C', salesServiceFee: random.pick(['0.002', '0.004', '0.006']) };
  return {
    fund: fundId(index),
    name: `${brandOf(index)} ${STYLES[index % STYLES.length]} Fund (fictional)`,
    currency: 'CNY',
    calendar,
    navDecimals: 4,
    fees: { management: random.pick(['0.006', '0.008', '0.012']), custody: random.pick(['0.001', '0.002']) },
    classes: index % 2 === 0 ? [{ id: 'A' }, classC] : [{ id: 'A' }],
  };
}

/** A fund large enough for its orders and holdings, with about a tenth of it in cash. */
export function inventTakeOn(
  terms: Terms,
  date: string,
  { holdings, orders }: DemoSettings,
  random: Random,
): FundOpened {
  const size = integer(random.between(300, 900) * 1_000_000 + (orders + holdings) * 1_000_000);
  const positions = Array.from({ length: holdings }, (_, index) => {
    const price = fen(random.between(400, 6000));
    const shares = 100 * lotsFor(basisPoints(size, random.between(5000, 13_000)) / BigInt(holdings), price);
    return {
      // No exchange has this suffix, so a made-up price cannot be taken for a real one.
      security: `${900_001 + index}.DEMO`,
      quantity: String(shares),
      cost: money(basisPoints(price * BigInt(shares), random.between(8000, 11_500))),
      price: money(price),
    };
  });
  const cash = [
    { account: 'bank', balance: money(basisPoints(size, 1000) + fen(random.between(0, 99_999_999))) },
    { account: 'reserve', balance: money(basisPoints(size, 50)) },
  ];
  let left = sum(positions, takeOnValue) + sum(cash, ({ balance }) => decimal(balance));
  const unitNav = fen(random.between(90, 220));
  const classes = terms.classes.map(({ id }, index) => {
    const netAssets = index === terms.classes.length - 1 ? left : basisPoints(left, random.between(5500, 8000));
    left -= netAssets;
    return { class: id, units: format(divide(netAssets, unitNav - fen(index)), 2), netAssets: money(netAssets) };
  });
  return { id: 'take-on', type: 'fund.opened', fund: terms.fund, date, cash, positions, classes };
}
