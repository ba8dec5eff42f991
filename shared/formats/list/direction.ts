import type { Decimal } from '../../accounting/decimal/decimal';
import { quoted } from '../../base/input-error';
import { invalidAt } from '../reading/refusals';
import { cleanText } from '../table/sheet';
import type { List } from './list';

const MARK_IN = /^(贷方?|收入?|收款|入账?|存入|转入|c|cr|crdt|credit|in|deposit|receipt|\+)$/i;
const MARK_OUT = /^(借方?|支出?|付款?|出账?|支取|转出|d|dr|dbit|debit|out|withdrawal|payment|-)$/i;
const WORDS_OUT = /转银行|转取|转出|取出|支取|支出|扣|缴|税|费|融券回购|逆回购$|withdraw|fee|charge|tax/i;
const WORDS_IN = /转证券|转存|转入|存入|收入|入账|红利|股息|利息|结息|融券购回|deposit|dividend|interest/i;

/** Whether the user's column mapping gives this text this meaning. */
export function isMappedAs(
  list: List,
  meaning: 'buy' | 'sell' | 'other' | 'moneyIn' | 'moneyOut',
  text: string,
): boolean {
  const words = list.options.mapping?.words?.[meaning];
  return words?.some((word) => cleanText(word).toLowerCase() === text.toLowerCase()) ?? false;
}

/** 1 or -1 for a mark such as 借 or CR, as a bank uses it: a credit is money in. */
export function markedSign(list: List, text: string): bigint | undefined {
  if (isMappedAs(list, 'moneyIn', text)) return 1n;
  if (isMappedAs(list, 'moneyOut', text) || MARK_OUT.test(text)) return -1n;
  return MARK_IN.test(text) ? 1n : undefined;
}

/** Gives a sign to an unsigned amount, from the row's description. */
export function signedByWords(list: List, row: number, amount: Decimal, words: string): Decimal {
  const sign = markedSign(list, words) ?? (WORDS_OUT.test(words) ? -1n : WORDS_IN.test(words) ? 1n : undefined);
  if (sign) return sign * amount;
  throw invalidAt(list.place(row), `${quoted(words)} does not say if money came in or went out; see --mapping`);
}

/** Reads the cash of a list that has a column for money in and one for money out. */
export function twoColumnCash(list: List, rows: number[]): (row: number) => Decimal | undefined {
  // Some banks give every payment a minus sign. Where only some have one, those are reversals.
  const sign = rows.some((row) => (list.amount(row, 'moneyOut') ?? 0n) > 0n) ? -1n : 1n;
  return (row) => {
    const [moneyIn, moneyOut] = [list.amount(row, 'moneyIn'), list.amount(row, 'moneyOut')];
    return moneyIn === undefined && moneyOut === undefined ? undefined : (moneyIn ?? 0n) + sign * (moneyOut ?? 0n);
  };
}
