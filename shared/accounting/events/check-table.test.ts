import { changed } from '../../../services/cli/demo/tables/model';
import { tableOf } from '../../../services/cli/demo/tables/table';
import { only } from '../../../test/statements/samples';
import { smallFund } from '../../../test/tables/samples';
import { parseEvent } from './parse-event';

const fund = changed(smallFund({ bonds: [], funds: [], futures: [], balances: { custodyFee: '1000.00' } }), (copy) => {
  copy.classes = [{ id: 'A', units: '1000000.00' }];
  copy.shares = [{ security: '609001.SH', name: '北辰精工', quantity: '1000', cost: '9000.00', price: '10.00' }];
  copy.cash = [
    { kind: 'current', name: '云杉银行', balance: '291000.00' },
    { kind: 'term', name: '白鹭银行', balance: '700000.00' },
  ];
});
const table = only(tableOf(fund));
const held = { security: '609001.SH', quantity: '1000', cost: '9000.00', price: '10.00' };
const cash = (bank, deposit) => [
  { account: 'bank', balance: bank },
  { account: 'deposit', balance: deposit },
];

const refusalOf = (changes) =>
  parseEvent(
    JSON.stringify({
      ...{ id: 'day', type: 'day.stated', fund: 'F1', date: fund.date, table, positions: [held] },
      cash: cash('291000.00', '700000.00'),
      payables: [{ account: '2207', amount: '1000.00' }],
      classes: [{ class: 'A', units: '1000000.00', netAssets: '1000000.00' }],
      ...changes,
    }),
  ).refusal;

test('a table that says what the balances do is accepted', () => expect(refusalOf({})).toBeUndefined());

test.each([
  ['the date', { date: '2025-03-28' }],
  ['云杉银行', { cash: cash('991000.00', '0.00') }],
  ['the cost of "609001.SH"', { positions: [{ ...held, cost: '9000.01' }] }],
  ['the quantity of "609001.SH"', { positions: [], receivables: [{ account: '1108', amount: '10000.00' }] }],
  ['account "2206"', { payables: [{ account: '2206', amount: '1000.00' }] }],
  ['units', { classes: [{ class: 'A', units: '999999.00', netAssets: '1000000.00' }] }],
  ['net assets', { table: { ...table, netAssets: '1000000.01' } }],
])('a table that differs from them is refused, naming %s', (named, changes) => {
  expect(refusalOf(changes)).toMatchObject({ code: 'table-contradicts', reason: expect.stringContaining(named) });
});

test.each([
  ['table.unitNav', { unitNav: '1,00' }],
  ['table.positions', { positions: undefined }],
])('a fault in %s is named', (field, changes) => {
  expect(refusalOf({ table: { ...table, ...changes } })).toMatchObject({ code: 'event-invalid', field });
});
