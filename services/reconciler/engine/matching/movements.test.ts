import {
  cash,
  confirmed,
  FRI,
  MON2,
  pairings,
  SAT,
  settled,
  THU,
  TUE,
  TUE2,
  WED,
} from '../../../../test/core/small-fund';

const on = (date, ref, amount = '10') => cash(ref, amount, { date });
const charge = { purpose: 'bank-charge' };
const apart = ['break: - / C1', 'break: M1 / -'];

test.each([
  ['equal refs match however far apart', [on(TUE, 'K1')], [on(TUE2, 'K1')], ['ref: K1 / K1']],
  ['equal refs with other purposes', [cash('K1', '10')], [cash('K1', '10', charge)], ['break: K1 / K1']],
  ['three trading days apart, over a weekend', [on(WED, 'M1')], [on(MON2, 'C1')], ['one-to-one: M1 / C1']],
  ['four trading days apart', [on(MON2, 'M1')], [on(TUE, 'C1')], apart],
  ['a Saturday counts as its Monday', [on(SAT, 'M1')], [on(TUE, 'C1')], apart],
  ['the nearest date first', [on(TUE, 'M1'), on(THU, 'M2')], [on(FRI, 'C1')], ['one-to-one: M2 / C1', 'break: M1 / -']],
  [
    'a match stands when a nearer movement comes',
    [on(TUE, 'M1'), on(FRI, 'M2')],
    [on(THU, 'C1')],
    ['one-to-one: M1 / C1', 'break: M2 / -'],
  ],
  ['other accounts', [cash('M1', '10')], [cash('C1', '10', { account: 'reserve' })], apart],
  ['other classes', [cash('M1', '10')], [cash('C1', '10', { class: 'A' })], apart],
  ['a settlement is not interest', [settled('M1', '10')], [on(WED, 'C1')], apart],
  [
    'no purpose agrees with any',
    [settled('M1', '10')],
    [cash('C1', '10', { purpose: 'unclassified' })],
    ['one-to-one: M1 / C1'],
  ],
  [
    'a group that sums to one',
    [cash('M1', '10')],
    [cash('C1', '12'), cash('C2', '5'), cash('C3', '-2')],
    ['group: M1 / C1 C3', 'break: - / C2'],
  ],
  ['a group at the manager', [cash('M1', '4'), cash('M2', '6')], [cash('C1', '10')], ['group: M1 M2 / C1']],
  ['a group needs one date', [cash('M1', '10')], [cash('C1', '4'), on(WED, 'C2', '6')], [...apart, 'break: - / C2']],
  [
    'a group needs one purpose',
    [cash('M1', '10')],
    [cash('C1', '4'), cash('C2', '6', charge)],
    ['break: - / C1', 'break: - / C2', 'break: M1 / -'],
  ],
])('cash: %s', async (_name, manager, custodian, expected) => {
  expect(await pairings(manager, custodian, { until: TUE2 })).toEqual(expected);
});

test.each([
  ['by ref', confirmed('M1', '10.00'), ['ref: M1 / M1']],
  ['one to one', confirmed('C1', '10'), ['one-to-one: M1 / C1']],
  ['equal refs with other units', confirmed('M1', '10', { units: '9' }), ['break: M1 / M1']],
  ['other kinds', confirmed('C1', '10', { kind: 'redemption' }), apart],
  ['other dates', confirmed('C1', '10', { date: WED }), apart.toReversed()],
])('registrar confirmations: %s', async (_name, theirs, expected) => {
  expect(await pairings([confirmed('M1', '10')], [theirs], { until: WED })).toEqual(expected);
});

test('cash: two or three parts are found among many other movements', async () => {
  const others = Array.from({ length: 40 }, (_, index) => cash(`C${index + 10}`, '9000'));
  const parts = Object.entries({ C10a: '0.07', C20a: '100', C30a: '0.03', C40a: '20', C45a: '3' });
  const custodian = [...others, ...parts.map(([ref, amount]) => cash(ref, amount))];
  const found = await pairings([cash('M1', '0.10'), cash('M2', '123')], custodian);
  expect(found.slice(0, 2)).toEqual(['group: M1 / C10a C30a', 'group: M2 / C20a C40a C45a']);
});
