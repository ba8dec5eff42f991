import { type BothSides, SIDES, type Side } from '../../../../contracts/primitives';
import type { Terms } from '../../../../contracts/terms/terms';
import { decimal, divide, format, integer, money, multiply } from '../../../../shared/accounting/decimal/decimal';
import { must } from '../../../../shared/base/collections';
import type { Schedule } from '../model/schedule';
import { changed, type Fund, plus, termsOf } from './model';
import { nextDay } from './next-day';
import { tableOf } from './table';
import { totalsOf } from './totals';

export interface TableFile {
  side: Side;
  name: string;
  bytes: Buffer;
  /** The served demo leaves it unsent, so that its day is missing. */
  late: boolean;
}

export interface TableFund {
  terms: Terms;
  files: TableFile[];
}

/** The evenings that have tables, the first of which takes the fund on. */
const EVENINGS = 4;

/** A purchase of the day, a little under the close, which is owed until it settles. */
function purchase({ shares, balances }: Fund): void {
  const held = must(shares[0], 'a share');
  const quantity = integer(20_000);
  const cost = multiply(quantity, decimal(held.price) - decimal('0.15'));
  Object.assign(held, { quantity: format(decimal(held.quantity) + quantity), cost: plus(held.cost, money(cost)) });
  balances.settlement = plus(balances.settlement, money(-cost));
}

function wrongPrice({ shares }: Fund): void {
  const held = must(shares[1], 'a share');
  held.price = plus(held.price, '0.36');
}

function custodyFeePaid({ cash, balances }: Fund): void {
  const bank = must(cash[0], 'a bank account');
  bank.balance = plus(bank.balance, '-2400.00');
  balances.custodyFee = plus(balances.custodyFee, '-2400.00');
}

interface Story {
  name: string;
  /** What only that side's last table has. */
  only?: Partial<BothSides<(fund: Fund) => void>>;
  /** The side whose last table but one is late. */
  late?: Side;
}

const STORIES: Story[] = [
  { name: '纸鹤稳进一号' },
  { name: '玉兔成长二号', only: { custodian: purchase } },
  { name: '竹鸢价值三号', only: { manager: wrongPrice, custodian: custodyFeePaid } },
  { name: '灯鱼平衡四号', late: 'custodian' },
];

function openingOf(name: string, index: number, date: string): Fund {
  const times = (figure: number) => String(figure * (index + 2));
  const holding = (security: string, called: string, quantity: number, cost: number, price: string) => ({
    security,
    name: called,
    quantity: times(quantity),
    cost: money(decimal(times(cost))),
    price,
  });
  const fund: Fund = {
    name,
    code: `DEMO${101 + index}`,
    date,
    navDecimals: 4,
    fees: { management: '0.012', custody: '0.002' },
    classes: [{ id: 'A', units: '7' }, ...(index % 2 ? [{ id: 'C', units: '3', salesServiceFee: '0.004' }] : [])],
    cash: [
      { kind: 'current', name: '云杉银行', balance: times(1_640_000), interest: '412.60', rate: '0.0035' },
      { kind: 'term', name: '白鹭银行', balance: times(2_000_000), interest: '8400.00', rate: '0.018' },
      { kind: 'reserve', name: '长汀证券', balance: times(186_000) },
    ],
    shares: [
      holding('609011.SH', '星桥重工', 90_000, 1_570_000, '18.42'),
      holding('609012.SH', '禾风食品', 32_000, 1_290_000, '39.15'),
      holding('004911.SZ', '澄江电子', 61_000, 1_480_000, '26.08'),
      holding('09911.HK', '海岬航运', 40_000, 510_000, '14.36'),
    ],
    hkdRate: '0.92',
    bonds: [
      { ...holding('259911.IB', '25临溪城建02', 15_000, 1_506_000, '100.85'), interest: '21300.00', coupon: '0.028' },
    ],
    funds: [],
    futures: [],
    balances: { managementFee: '19200.00', custodyFee: '3200.00', commission: '1180.00' },
  };
  // The units above are only weights. These give a unit NAV a little over 1.
  for (const [at, { netAssets }] of totalsOf(fund).classes.entries()) {
    const units = money(divide(netAssets, decimal(`1.${index + 1}${7 - at}`)));
    Object.assign(must(fund.classes[at], 'a class'), { netAssets: money(netAssets), units });
  }
  return fund;
}

/** Each side's system has its own layout and file format. */
function fileOf(side: Side, fund: Fund, late = false): TableFile {
  const [dialect, type] = side === 'manager' ? (['dotted', 'xls'] as const) : (['plain', 'xlsx'] as const);
  return { side, name: `${fund.code}-${fund.date}.${type}`, bytes: tableOf(fund, { dialect, format: type }), late };
}

/** Funds whose two sides send valuation tables on the demo's last evenings. */
export function tableFunds({ calendar, takeOn, dates }: Schedule): TableFund[] {
  const evenings = [takeOn, ...dates].slice(-EVENINGS);
  return STORIES.map(({ name, only, late }, index) => {
    let fund = openingOf(name, index, must(evenings[0], 'a date'));
    const files = evenings.flatMap((date, at) => {
      if (at > 0) fund = nextDay(fund, { calendar: calendar.name });
      return SIDES.map((side) => {
        const change = date === evenings.at(-1) && only?.[side];
        return fileOf(side, change ? changed(fund, change) : fund, side === late && at > 0 && date === evenings.at(-2));
      });
    });
    return { terms: { ...termsOf(fund), calendar: calendar.name }, files };
  });
}

/** The table of a fund that has no terms, which therefore waits in the inbox. */
export const unknownFundFile = ({ dates }: Schedule): TableFile =>
  fileOf('manager', openingOf('墨龙新锐五号', STORIES.length, must(dates.at(-1), 'a date')));
