import { cash, closed, THU, WED } from '../core/small-fund';
import { long } from '../jest/long';
import { at } from './harness';
import { onOneService } from './instructed-fund';

let scenario;
const startInstructedFund = onOneService();

const advise = (id, amount, more = {}) =>
  scenario.keeper.put(`${scenario.base}/receipts/${encodeURIComponent(id)}`, {
    account: 'bank',
    amount,
    purpose: 'subscription',
    ...more,
  });
const decide = (id, body) => scenario.keeper.call('POST', `${scenario.base}/receipts/${id}/decide`, body);
const forecast = () => scenario.admin.get(`${scenario.base}/cash-forecast`);
const received = async () => (await forecast()).accounts[0].received;
const reasons = async () => (await scenario.alerts()).flatMap((alert) => alert.reasons);

long('an exact repeat changes nothing, and another receipt under the reference is held, once', async () => {
  scenario = await startInstructedFund();
  const first = await advise('R1', '100');
  expect([await advise('R1', '100.00', { date: WED }), await advise('ｒ 1', '100')]).toEqual([first, first]);
  await advise('R1', '250');
  expect(await advise('r1', '250')).toMatchObject({ amount: '100.00', held: [{ advice: 1, amount: '250.00' }] });
  expect([await received(), await reasons()]).toEqual(['100.00', ['records-repeated']]);
  expect((await forecast()).heldReceipts).toMatchObject([{ id: 'R1' }]);
  const audit = await scenario.admin.all(`/v1/audit?fund=${scenario.fund}&subject=receipt/R1`);
  expect(audit.map(({ kind }) => kind)).toEqual(['receipt.held', 'receipt.advised']);
});

test.each([
  [{ as: 'correction' }, '250.00'],
  [{ as: 'separate', ref: 'R2' }, '350.00'],
  [{ as: 'mistake' }, '100.00'],
])('a person decides on it: %j', async (decision, total) => {
  scenario = await startInstructedFund();
  await advise('R1', '100');
  await advise('R1', '250');
  expect((await decide('R1', { advice: 1, ...decision })).status).toBe(200);
  expect((await decide('R1', { advice: 1, ...decision })).status).toBe(409);
  // A feed that sends its day again undoes no decision.
  for (const amount of ['100', '250']) await advise('R1', amount);
  expect([await received(), await reasons()]).toEqual([total, []]);
});

long('a separate receipt needs a reference that is free', async () => {
  scenario = await startInstructedFund();
  for (const amount of ['100', '250']) await advise('R1', amount);
  for (const ref of [undefined, 'r1'])
    expect((await decide('R1', { advice: 1, as: 'separate', ref })).body.field).toBe('ref');
  expect(await received()).toBe('100.00');
});

long('a receipt is corrected on purpose, or taken back, and keeps what it was', async () => {
  scenario = await startInstructedFund();
  await advise('R1', '100');
  expect(await advise('R1', '90', { correction: true })).toMatchObject({
    amount: '90.00',
    past: [{ amount: '100.00', outcome: 'replaced' }],
  });
  await advise('R1', '0');
  expect(await received()).toBe('0.00');
  // This may be a late copy, or may be meant.
  expect((await advise('R1', '90')).held).toHaveLength(1);
  await advise('R1', '90', { correction: true });
  expect([await received(), await reasons()]).toEqual(['90.00', []]);
  await advise('R1', '0');
  await advise('R1', '80');
  expect(await received()).toBe('80.00');
});

long('a held receipt stays in sight until the book closes its own day', async () => {
  scenario = await startInstructedFund();
  await advise('R1', '100');
  await scenario.service.setClock(at(THU, '09:00'));
  await advise('R1', '250');
  await scenario.book([cash('R1', '100.00', { date: WED, purpose: 'subscription' }), closed(WED)]);
  expect((await forecast()).heldReceipts).toHaveLength(1);
  expect((await decide('R1', { advice: 1, as: 'correction' })).body.code).toBe('day-closed');
  await scenario.close(THU);
  expect([(await forecast()).heldReceipts, await reasons()]).toEqual([[], []]);
});

long('cash that the book has already is held, and the same cash under a new reference is pointed out', async () => {
  scenario = await startInstructedFund({ events: [cash('B7', '100.00')] });
  expect(await advise('B7', '100')).toMatchObject({ amount: '0.00', held: [{ bookedOn: '2025-03-04' }] });
  expect((await advise('B7', '100')).held).toHaveLength(1);
  await advise('R1', '70');
  expect([(await advise('R2', '70')).resembles, await received()]).toEqual(['R1', '140.00']);
});
