import { CASH_CODES } from '../../../../../shared/accounting/chart/accounts';
import { isInterest, type Line, LOAN_CODES } from './lines';

/** How alike two names are, from 0 to 1: the share of their pairs of adjacent characters that both have. */
export function likeness(a: string, b: string): number {
  const [ours, theirs] = [pairsIn(a), pairsIn(b)];
  const shared = [...ours].filter((pair) => theirs.has(pair)).length;
  return shared && (2 * shared) / (ours.size + theirs.size);
}

function pairsIn(name: string): Set<string> {
  const letters = [...name.replace(/[^\p{L}\p{N}]/gu, '')];
  return new Set(letters.slice(1).map((letter, at) => letters[at] + letter));
}

const BANK = /(\p{Script=Han}{2})(?<!活期|定期|托管|结算|开户|商业|应收|应计|存款|其他|境内|境外)银行(?!存款|间)/u;

/** Whether both name a bank, and not the same one. One may shorten the name that the other gives in full. */
function atOtherBanks(a: Line, b: Line): boolean {
  const [ours, theirs] = [BANK.exec(a.name)?.[1], BANK.exec(b.name)?.[1]];
  const within = (short: string, name: string) => [...short].every((letter) => name.includes(letter));
  return ours !== undefined && theirs !== undefined && !within(ours, b.name) && !within(theirs, a.name);
}

/** A repo goes by its term in days, as in GC007, R007 or 204007. */
const daysOf = ({ name, path }: Line) => (/回购|返售/.test(path) ? /(\d{3})\D*$/.exec(name)?.[1] : undefined);

function areOtherRepos(a: Line, b: Line): boolean {
  const [ours, theirs] = [daysOf(a), daysOf(b)];
  return ours !== undefined && theirs !== undefined && ours !== theirs;
}

/** Whether nothing that is known of two lines tells them apart. */
export function mayBeOne(a: Line, b: Line): boolean {
  const contradicts = (field: 'term' | 'security' | 'currency') =>
    a[field] !== undefined && b[field] !== undefined && a[field] !== b[field];
  if (contradicts('term') || contradicts('security') || contradicts('currency')) return false;
  if ((CASH_CODES.includes(a.code) || isInterest(a.code)) && atOtherBanks(a, b)) return false;
  return !((LOAN_CODES.includes(a.code) || isInterest(a.code)) && areOtherRepos(a, b));
}
