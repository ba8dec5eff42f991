import { explainLine } from '../../../../contracts/wording/comparison';
import { read } from '../../../../test/statements/samples';
import { smallFund } from '../../../../test/tables/samples';
import { changed, plus } from '../../../cli/demo/tables/model';
import { daysOf } from '../../../cli/demo/tables/next-day';
import { tableOf } from '../../../cli/demo/tables/table';
import { compareFiles } from './compare-files';
import { summarise } from './summarise';

const named = (name: string) => smallFund({ name, code: name });
const richer = (fund, amount) => changed(fund, ({ cash }) => (cash[0].balance = plus(cash[0].balance, amount)));
const filesOf = (funds) => funds.map((fund, at) => ({ name: `${at}.csv`, ...read(tableOf(fund)) }));
const summaryOf = (manager, custodian, unread = []) =>
  summarise(compareFiles({ manager: filesOf(manager), custodian: filesOf(custodian) }), unread).summary;

test('puts the worst first, and counts a file that is unread or alone among the NAV errors', () => {
  const amounts = { equal: '0', tail: '0.01', wider: '-90', error: '2000', report: '36000', announce: '90000' };
  const funds = Object.keys(amounts).map(named);
  const theirs = funds.map((fund) => richer(fund, amounts[fund.name]));
  const unread = [{ book: 'manager', file: 'x.pdf', reason: 'the file is empty' }];
  expect(
    summaryOf(funds, [...theirs, named('alone')], unread).map(({ subject, verdict }) => [subject, verdict]),
  ).toEqual([
    ['announce', 'announce'],
    ['report', 'report'],
    ['x.pdf', 'unreadable'],
    ['alone', 'unpaired'],
    ['error', 'error'],
    ['wider', 'breaks-open'],
    ['tail', 'breaks-open'],
    ['equal', 'agreed'],
  ]);
});

test("a fund's line is its worst day, although a later one agrees", () => {
  const days = daysOf(smallFund(), 3);
  const [line, another] = summaryOf(days, days.with(1, richer(days[1], '5000')));
  expect([line, another]).toMatchObject([{ verdict: 'error', date: '2025-03-28', difference: '-5000.00' }, undefined]);
  expect(explainLine(line, 'en')).toContain('1 of 3 days not agreed: 2025-03-28');
});

test('a fund is not agreed while one of its days has no partner, even under its longer name', () => {
  const [first, second] = daysOf(smallFund(), 2);
  const summary = summaryOf([first], [first, { ...second, name: `${second.name}私募证券投资基金` }]);
  expect(summary).toMatchObject([{ subject: first.name, verdict: 'unpaired', book: 'custodian', days: 2 }]);
});

test('two tables of one day that differ pair with neither', () => {
  const fund = smallFund();
  expect(summaryOf([fund], [fund, richer(fund, '1')])).toMatchObject([{ verdict: 'unpaired', days: 1 }]);
});
