import type { Decimal } from '../../accounting/decimal/decimal';
import { quoted } from '../../base/input-error';
import { invalidAt } from '../reading/refusals';
import { cleanText } from '../table/sheet';
import type { List } from './list';

const MARK_IN =
  /^(贷方?|收入?|收款方?|收方|入[账金]?|存入?|转入|汇入|[来进]账|c|cr|crdt|credit|in|deposit|receipt|\+)$/i;
const MARK_OUT =
  /^(借方?|支出?|付款?|付款方|付方|出[账金]?|支取|取出?|转出|汇出|往账|d|dr|dbit|debit|out|withdrawal|payment|-)$/i;
const WORDS_OUT =
  /转银行|转取|出金|转出|取出|支取|支出|扣|缴|[税费](?!.*[返退]还)|拆出(?!.*购回)|融券回购|逆回购$|withdraw|fee|charge|tax/i;
const WORDS_IN =
  /转证券|入金|转存|转入|存入|收入|入账|红利|股息|利息|结息|融券购回|质押购回|[返退]还|deposit|dividend|interest/i;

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
  if (MARK_IN.test(text)) return 1n;
  // A mark may be given twice or with a number, as in 贷 Cr or 1-借.
  const words = text.length > 30 ? [] : (text.match(/\p{Script=Han}+|[a-z]+/giu) ?? []);
  if (words.length === 0 || (words.length === 1 && !/\p{Script=Han}/u.test(text))) return undefined;
  if (words.every((word) => MARK_IN.test(word))) return 1n;
  return words.every((word) => MARK_OUT.test(word)) ? -1n : undefined;
}

/** Gives a sign to an unsigned amount, from the row's description. */
export function signedByWords(list: List, row: number, amount: Decimal, words: string): Decimal {
  const sign = markedSign(list, words) ?? (WORDS_OUT.test(words) ? -1n : WORDS_IN.test(words) ? 1n : undefined);
  if (sign) return sign * amount;
  throw invalidAt(list.place(row), `${quoted(words)} does not say if money came in or went out; see --mapping`);
}

/** The way that a bank's name for a business says the money went, as in 转账支出. */
export function businessSign(text: string): bigint | undefined {
  if (/(支出|[转汇取]出|支取|付款|扣款)$/.test(text)) return -1n;
  return /(收入|[转汇存]入|收款)$/.test(text) ? 1n : undefined;
}

export const soundsLikePayment = (text: string): boolean =>
  /支出|[转汇取]出|支取|付款|扣[款收]|手续费|赎回款|\b(payment|withdrawal|fee|charge)\b/i.test(text) &&
  !/[退返冲]|refund/i.test(text);
