import type { Nature, StatedMovement } from '../../../contracts/files/statements';
import { isDate } from '../../../contracts/primitives';
import { abs, type Decimal, decimal, format, money, withinShare } from '../../accounting/decimal/decimal';
import { REPO } from './side';

/** The first match wins. The sign is that which the cash must have, where it can have only one. */
const NATURES: [words: RegExp, nature: Nature | undefined, sign?: bigint][] = [
  [/(红利|股息|分红).*税|税.*(红利|股息)|dividend.*tax|withholding/i, 'dividend-tax'],
  [/(利息|兑息).*税/, 'interest-tax'],
  [/申购|认购|赎回|中签|配[股售号债]|兑付|融[资券]|罚息|补偿|再投/, undefined],
  [/兑息|债券?.*[利付派]息|\bcoupon\b/i, 'coupon', 1n],
  [/红利|股息|分红|派息|\bdividends?\b/i, 'dividend', 1n],
  [/利息|结息|\binterest\b/i, 'interest', 1n],
  [/组合费|手续费|服务费|开户费|[账帐]户(管理|维护)费|转托管费|\b(fee|charge)s?\b/i, 'fee'],
  [
    /银行?转证|证券?转银|银[证期衍]转|银行转[存取入出]|资金(转[入出]|存入|取出|划[入出])|存管转[入出]|[出入]金|\b(deposit|withdrawal|(cash|funds?|wire) transfer)\b/i,
    'transfer',
  ],
];
const REPO_WORDS = /(?<!股份|股票)回购|购回|买入返售|拆[出入]|\brepo\b/i;
const BORROWS = /融资|正回购|拆入|卖出回购/;
const DUE = /(?:预计)?(?:购回|到期)日期?:? ?(\d{4})-?(\d\d)-?(\d\d)/;
const MOST_FEES = decimal('0.005');

export const PURPOSE_OF: Partial<Record<Nature, StatedMovement['purpose']>> = {
  dividend: 'dividend',
  'dividend-tax': 'tax',
  'interest-tax': 'tax',
  coupon: 'coupon',
  interest: 'interest',
  transfer: 'transfer',
  fee: 'bank-charge',
};

/** What a broker's row of cash is. `texts` are its words, the most telling first, without the security's name. */
export function natureOf(texts: string[], security: string | undefined, cash: Decimal): Nature | undefined {
  const words = texts.join(' ').replace(DUE, '');
  if (REPO.test(security ?? '') || REPO_WORDS.test(words)) {
    const back = /购回(?![价金利])|到期|回款/.test(words);
    if (cash < 0n)
      return back ? (BORROWS.test(words) ? 'borrowing-back' : undefined) : BORROWS.test(words) ? undefined : 'lending';
    return BORROWS.test(words) ? (back ? undefined : 'borrowing') : 'lending-back';
  }
  const [, nature, sign] = texts.map((text) => NATURES.find(([pattern]) => pattern.test(text))).find(Boolean) ?? [];
  return sign && sign * cash < 0n ? undefined : nature;
}

/** The terms on the row that opens a repo. Its price is its rate in percent, unless it is the par of 100. */
export function repoOf(words: string, cash: Decimal, gross = 0n, price = 0n, fees = 0n): StatedMovement['repo'] {
  const principal =
    gross !== 0n && withinShare(abs(cash) - abs(gross), MOST_FEES, cash) ? abs(gross) : abs(cash + fees);
  const maturity = DUE.exec(words)?.slice(1).join('-');
  return {
    principal: money(principal),
    rate: price > 0n && price < decimal('100') ? format(price / 100n) : undefined,
    maturity: maturity && isDate(maturity) ? maturity : undefined,
  };
}
