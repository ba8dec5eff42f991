import type { CashBalance } from '../../../../contracts/books/book-state';
import type { BookState, ClosedDay, Position } from '../../../../contracts/books/closed-day';
import type { UnitsRecord } from '../../../../contracts/books/records';
import type { OfficialDay, PublicationHistory } from '../../../../contracts/reports/publication';
import type { Area, Break } from '../../../../contracts/reports/report';
import { figureOfBreak, isProofBreak } from '../../../../contracts/reports/stated-figures';
import { WHOLE_FUND } from '../../../../contracts/wording/causes';
import { withCumulativeNav, withStatedKind } from '../../../../shared/accounting/ledger/views';
import { Rates } from '../../../../shared/accounting/market/rates';
import { isWorkingDay, routineOn, workingDayAfter } from '../../../../shared/accounting/terms/deadlines';
import type { Rules } from '../../../../shared/accounting/terms/rules';
import { groupBy } from '../../../../shared/base/collections';
import { found } from '../../../../shared/base/domain-error';
import { unpackDay, unpackOtherRecords, unpackState } from '../../../../shared/book/stored/packed-day';
import { TERM_DEPOSITS } from '../../engine/day/context/like-for-like';
import type { Db } from '../context/reconciler';
import { bookDays, closedState, standingDays } from '../storage/book-days';
import { requireRules } from '../storage/funds';
import { currentReport } from '../storage/reports';
import { compensationFor, type NavError } from './compensation';
import { officialRecords, samePublished } from './publish';
import { restatedOn } from './restated';

/** How long after the usual day a confirmation that names its dealing day is still looked for. */
const LATE_DAYS = 5;

const dayOf = async (db: Db, fund: string, digest: string): Promise<ClosedDay> =>
  unpackDay(
    await bookDays(db, fund, 'manager')
      .select(['state', 'activity'])
      .where('digest', '=', digest)
      .executeTakeFirstOrThrow(),
  );

async function stateOf(db: Db, fund: string, digest: string): Promise<BookState> {
  const day = bookDays(db, fund, 'manager').select('state').where('digest', '=', digest);
  return unpackState((await day.executeTakeFirstOrThrow()).state);
}

/** The keys that a break in a cash account may have: the book's name, the table's, or that of the account it joined. */
const cashKeys = ({ account, inTable }: CashBalance): string[] =>
  inTable ? [account, inTable.account, inTable.term ? TERM_DEPOSITS : (inTable.within ?? account)] : [account];

/** A figure that differs for the whole fund is disputed in every class. */
function withDisputedFigures<T extends OfficialDay['classes'][number]>(row: T, inFigures: readonly Break[]): T {
  const own = inFigures.filter(({ key, differences }) =>
    differences.some(({ field }) => field === key || field === `${key} ${row.class}`),
  );
  return {
    ...row,
    disputed: [...row.disputed, ...own.map(({ key }) => key)],
    breaks: [...row.breaks, ...own.map(({ id }) => id)],
  };
}

/** A confirmation names the day of its NAV, or is taken to follow it by the usual lag. No one deals on an extra day. */
async function dealtAt(db: Db, rules: Rules, date: string): Promise<Pick<NavError, 'confirmedOn' | 'confirmations'>> {
  const { calendar, terms } = rules;
  if (!isWorkingDay(calendar, date)) return { confirmations: [] };
  const confirmedOn = workingDayAfter(calendar, date, routineOn(rules, date).confirmationLagDays);
  const days = standingDays(db, terms.latest.fund, 'manager').select(['date', 'activity']).where('date', '>=', date);
  const closed = await days.where('date', '<=', workingDayAfter(calendar, confirmedOn, LATE_DAYS)).execute();
  const confirmations: UnitsRecord[] = [];
  let known = false;
  for (const day of closed) {
    const records = await unpackOtherRecords(day.activity);
    if (!records) continue;
    known ||= day.date === confirmedOn;
    const dealt = ({ dealDate }: UnitsRecord) => (dealDate ? dealDate === date : day.date === confirmedOn);
    confirmations.push(...records.confirmations.filter((record) => dealt(record)));
  }
  return { confirmedOn, confirmations: known ? confirmations : undefined };
}

export async function publicationHistory(db: Db, fund: string, date: string): Promise<PublicationHistory | undefined> {
  const records = await officialRecords(db, fund, date);
  const restatement = records?.restatements.at(-1);
  if (!records || !restatement) return records;
  const rules = await requireRules(db, fund);
  const compensation = compensationFor({
    publication: records.publication,
    restatement,
    cause: (await restatedOn(db, fund, date))?.cause ?? 'calculation',
    terms: rules.terms.on(date),
    rates: new Rates((await stateOf(db, fund, restatement.managerDigest)).rates),
    ...(await dealtAt(db, rules, date)),
  });
  return { ...records, compensation };
}

/** The manager's NAV, positions and cash as last made official, with what the custodian disputes. */
export async function officialDay(db: Db, fund: string, date: string): Promise<OfficialDay> {
  const { publication, restatements } = found(
    await officialRecords(db, fund, date),
    `no NAV of ${fund} is published for ${date}`,
  );
  const official = restatements.at(-1) ?? publication;
  // A correction that leaves every NAV figure as it was makes no restatement, yet its positions are the right ones.
  const standing = await closedState(db, fund, 'manager', date);
  const upToDate = standing && samePublished(standing.state.classes, official.classes);
  const state = upToDate ? standing.state : await stateOf(db, fund, official.managerDigest);
  const report = upToDate ? (await currentReport(db, fund, date))?.report : undefined;

  // Only a day that follows a table is worth unpacking whole.
  const follows = state.subAccounts || state.cash.some(({ inTable }) => inTable);
  const table = follows
    ? (await dayOf(db, fund, upToDate ? standing.digest : official.managerDigest)).table
    : undefined;

  const all = [...(report?.breaks ?? []), ...(report?.deferred ?? [])];
  const inFigures = all.filter((item) => figureOfBreak(item));
  const isOfRow = (item: Break) =>
    !inFigures.includes(item) && !isProofBreak(item) && !(item.area === 'nav' && item.key === WHOLE_FUND);
  const open = groupBy(all.filter(isOfRow), ({ area }) => area);
  const marked = <T extends object>(
    area: Area,
    rows: T[],
    keysOf: (row: T) => string[],
    figures: string[],
    none: (key: string) => T,
  ) => {
    const breaks = new Map<string, Break>(
      (open.get(area) ?? []).flatMap((item) =>
        (area === 'cash-balance' ? item.key.split(' + ') : [item.key]).map((key) => [key, item] as const),
      ),
    );
    const held = new Set(rows.flatMap(keysOf));
    // What only the custodian holds is listed at zero, or its dispute would not show.
    return [...rows, ...[...breaks.keys()].filter((key) => !held.has(key)).map(none)].map((row) => {
      const item = keysOf(row)
        .map((key) => breaks.get(key))
        .find(Boolean);
      const disputed = figures.filter((figure) => !report || item?.differences.some(({ field }) => field === figure));
      return { ...row, disputed, breaks: item ? [item.id] : [] };
    });
  };
  const nil = '0.00';
  return {
    fund,
    date,
    basis: publication.basis,
    restatement: restatements.length,
    restated: await restatedOn(db, fund, date),
    reconciled: report !== undefined,
    classes: marked(
      'nav',
      state.classes.map(withCumulativeNav),
      (row) => [row.class],
      ['netAssets', 'units', 'unitNav'],
      (key) => ({ class: key, netAssets: nil, units: nil, unitNav: nil, cumulativeNav: nil }),
    ).map((row) => withDisputedFigures(row, inFigures)),
    positions: marked(
      'position',
      state.positions.map(withStatedKind),
      (row) => [row.security],
      [
        'quantity',
        'cost',
        'marketValue',
        ...(state.positions.some(({ interest }) => interest) ? ['accruedInterest'] : []),
      ],
      (security): Position => ({ security, quantity: '0', cost: nil, marketValue: nil }),
    ).filter(({ pocket }) => !pocket),
    cash: marked('cash-balance', state.cash, cashKeys, ['balance'], (account) => ({ account, code: '', balance: nil })),
    figures: table?.figures,
    notChecked: report?.notChecked,
  };
}
