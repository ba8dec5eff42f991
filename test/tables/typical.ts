import { Random } from '../../services/cli/demo/model/random';
import type { Fund, Holding } from '../../services/cli/demo/tables/model';
import { totalsOf } from '../../services/cli/demo/tables/totals';
import { decimal, divide, format, integer, money, mulDiv, multiply } from '../../shared/accounting/decimal/decimal';
import { smallFund } from './samples';

const PLACES = [...'岚溪岭川湖原澜峰汀屿'];
const TRADES = ['精工', '电气', '食品', '医药', '材料', '物流', '软件', '能源', '化工', '传媒'];

/**
 * The fund numbered `number`, with about `holdings` securities: mostly shares, some of them in Hong Kong, with bonds
 * and funds. The same number gives the same fund, and no two numbers share a name or a code.
 */
export function typicalFund(number: number, { holdings = 60, date = '2025-03-27' } = {}): Fund {
  const random = new Random(`fund ${number}`);
  const amount = (low: number, high: number) =>
    money(divide(integer(random.between(low * 100, high * 100)), integer(100)));
  const some = (share: number, make: (at: number) => [security: string, name: string, price: string]): Holding[] =>
    Array.from({ length: Math.ceil(holdings * share) }, (_, at) => {
      const [security, name, price] = make(at);
      const quantity = integer(random.between(10, 400) * 100);
      const cost = mulDiv(multiply(quantity, decimal(price)), integer(random.between(9700, 10200)), integer(10_000));
      return { security, name, quantity: format(quantity), cost: money(cost), price };
    });
  const share =
    (first: number, market: string, word: string) =>
    (at: number): [string, string, string] => [
      `${String(first + at).padStart(market === 'HK' ? 5 : 6, '0')}.${market}`,
      `${word}${PLACES[at % 10]}${TRADES[Math.floor(at / 10) % 10]}${at < 100 ? '' : Math.floor(at / 100)}`,
      amount(4, 90),
    ];
  const serial = String(number).padStart(4, '0');
  const fund = smallFund({
    name: `青岚${PLACES[number % 10]}盈${serial}号`,
    code: `QT${serial}`,
    date,
    shares: [
      ...some(0.4, share(609001, 'SH', '北')),
      ...some(0.3, share(4901, 'SZ', '南')),
      ...some(0.1, share(9901, 'HK', '西')),
    ],
    bonds: some(0.15, (at) => [`${259901 + at}.IB`, `25临${PLACES[at % 10]}城建${at + 1}`, amount(98, 104)]).map(
      (bond) => ({
        ...bond,
        interest: money(multiply(decimal(bond.quantity), decimal(amount(0, 2)))),
        coupon: `0.0${random.between(200, 380)}`,
      }),
    ),
    funds: some(0.05, (at) => [`${519901 + at}.SH`, `远山${TRADES[at % 10]}ETF${at + 1}`, amount(1, 4)]),
  });
  for (const account of fund.cash) account.balance = amount(500_000, 6_000_000);
  const { netAssets } = totalsOf(fund);
  const weights = number % 2 === 0 ? ['0.7', '0.3'] : ['1'];
  const unitNav = decimal(amount(1, 2));
  fund.classes = fund.classes.slice(0, weights.length).map((stated, at) => {
    const own = multiply(netAssets, decimal(weights[at] ?? '1'));
    return { ...stated, netAssets: money(own), units: money(divide(own, unitNav - BigInt(at) * decimal('0.0035'))) };
  });
  return fund;
}
