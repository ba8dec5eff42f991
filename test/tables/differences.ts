import { Random } from '../../services/cli/demo/model/random';
import { changed, plus, termsOf } from '../../services/cli/demo/tables/model';
import { nextDay } from '../../services/cli/demo/tables/next-day';
import { rowsOf } from '../../services/cli/demo/tables/rows';
import { fileOf } from '../../services/cli/demo/tables/table';
import { adding, moving } from './compared';
import { moneyFund, smallFund } from './samples';
import { typicalFund } from './typical';

const amountOf = (random) => `${random.between(1, 9000)}.${random.between(10, 99)}`;
const holdingOf = (fund, random) => random.pick([...fund.shares, ...fund.bonds, ...fund.funds]);
const add = (owner, field, amount) => {
  owner[field] = plus(owner[field], amount);
};

const OF_ANY_FUND = [
  (fund, random) => moving(amountOf(random), 1, 0)(fund),
  (fund, random) => {
    const amount = amountOf(random);
    add(fund.cash[0], 'balance', `-${amount}`);
    adding('managementFee', `-${amount}`)(fund);
  },
  (fund, random) => add(holdingOf(fund, random), 'price', `0.0${random.between(1, 9)}`),
];

const OF_NAV_FUNDS = [
  (fund, random) =>
    adding(random.pick(['managementFee', 'custodyFee', 'vat', 'dividendReceivable']), amountOf(random))(fund),
  (fund, random) => add(random.pick([...fund.cash, ...fund.bonds]), 'interest', amountOf(random)),
  (fund, random) => add(random.pick(fund.cash), 'balance', amountOf(random)),
  (fund, random) => add(holdingOf(fund, random), 'cost', amountOf(random)),
  (fund, random) => add(holdingOf(fund, random), 'quantity', '1000'),
  (fund, random) => {
    const [held, amount] = [random.pick(fund.shares), amountOf(random)];
    add(held, 'quantity', '100');
    add(held, 'cost', amount);
    adding('settlement', `-${amount}`)(fund);
  },
  (fund, random) => {
    add(random.pick(fund.classes), 'units', '10000');
    adding('subscriptionReceivable', '12000')(fund);
  },
  (fund, random) => add(random.pick(fund.classes), 'distributed', '0.05'),
  (fund) => add(fund, 'hkdRate', '0.001'),
  (fund, random) => add(fund, 'distributableProfit', amountOf(random)),
];

const OF_MONEY_FUNDS = [
  (fund, random) => Object.assign(random.pick(fund.classes), { incomePer10k: `0.${random.between(3000, 5000)}` }),
  (fund, random) => Object.assign(fund.moneyFund, { sevenDayYield: `1.${random.between(100, 999)}` }),
  (fund, random) => {
    const amount = amountOf(random);
    adding('custodyFee', amount)(fund);
    adding('profitPayable', `-${amount}`)(fund);
  },
];

/** The file of a table. One in a few misses its own total of assets by a yuan. */
function fileFor(fund, dialect, random) {
  const rows = rowsOf(fund, dialect);
  const total = rows.find(([label]) => /^资产类?合计/.test(label));
  if (random.oneIn(12))
    for (const [at, cell] of total.entries()) if (/^\d{6,}\.\d\d$/.test(cell)) total[at] = plus(cell, '1');
  return fileOf(rows);
}

/** A fund's terms, and each side's tables for three days in a dialect of its own. They part at random from the first. */
export function partingTables(seed: number) {
  const random = new Random(`parting ${seed}`);
  const date = random.pick(['2025-03-26', '2025-03-27', '2025-04-02']);
  const start = random.pick([
    () => smallFund({ date }),
    () => moneyFund({ date }),
    () => typicalFund(seed, { holdings: 8, date }),
  ])();
  const changes = [...OF_ANY_FUND, ...(start.moneyFund ? OF_MONEY_FUNDS : OF_NAV_FUNDS)];
  const filesOfSide = () => {
    const dialect = random.pick(['plain', 'dotted']);
    let fund = start;
    return [0, 1, 2].map((day) => {
      fund = changed(day === 0 ? fund : nextDay(fund), (copy) => {
        for (let left = random.between(day === 0 ? -2 : -1, 2); left > 0; left--) random.pick(changes)(copy, random);
      });
      return fileFor(fund, dialect, random);
    });
  };
  return { terms: termsOf(start), manager: filesOfSide(), custodian: filesOfSide() };
}

/**
 * What the service's report must share with that of `compare`. An id is a hash of the fund's name, which the two spell
 * differently, so each is replaced by its place. The service does not count its take-on as a day that a break was seen.
 */
export function sharedPart({ classes, breaks, bridge, notChecked, doubts = [] }) {
  const places = new Map(breaks.map(({ id }, at) => [id, at]));
  const part = {
    classes: classes.map(({ published: _, ...rest }) => rest),
    breaks: breaks.map(({ id: _, firstSeen: __, causedBy, ...rest }) => ({
      ...rest,
      causedBy: causedBy.map((cause) => places.get(cause)).sort(),
    })),
    bridge: { ...bridge, lines: bridge.lines.map((line) => ({ ...line, break: places.get(line.break) })) },
    notChecked,
    doubts,
  };
  return JSON.parse(JSON.stringify(part));
}
