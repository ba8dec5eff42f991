import { verifyReconciler } from '../../services/reconciler/reconciler-upkeep';
import { buy, opened, priced, sell } from '../core/small-fund';
import { long } from '../jest/long';
import { at } from '../service/harness';
import { staffOf } from '../service/instructed-fund';
import { ONE_SECURITY, startWatch } from './watched-fund';

// A calendar of plain weekdays, whose April is provisional. 31 March is a Monday.
const [FRIDAY, MONDAY] = ['2025-03-28', '2025-03-31'];
const APRIL = { name: 'OWN', from: '2025-04-01', until: '2025-04-30', closed: [] };

let watch;
beforeEach(async () => {
  watch = await startWatch();
  await watch.admin.put('/v1/calendars/OWN', { ...APRIL, from: '2025-01-01', until: MONDAY });
  await watch.admin.put('/v1/calendars/OWN', { ...APRIL, provisional: true });
});
afterEach(() => watch.stop());

const takeOn = (terms) => watch.takeOn({ calendar: 'OWN', ...terms }, [opened({ date: FRIDAY })]);
const details = async () => (await watch.admin.all('/v1/alerts?status=firing')).flatMap((each) => each.details).join();

async function confirmApril(closed) {
  const { approval } = await watch.admin.put('/v1/calendars/OWN', { ...APRIL, closed });
  if (approval)
    await (await watch.admin.addUser('second', 'administrator')).post(`/v1/approvals/${approval.id}/approve`);
  await verifyReconciler(watch.service.services.find(({ name }) => name === 'reconciler').store);
}

long.each([
  [[], '2025-04-14', '2025-04-01'],
  [['2025-04-01'], '2025-04-15', '2025-04-02'],
])(
  'cure and reply dates say that they are provisional, until %j is confirmed closed',
  async (closed, cureBy, replyBy) => {
    await takeOn({
      limits: [ONE_SECURITY, { ...ONE_SECURITY, id: 'long', cure: { rule: 'trading-days', within: 30 } }],
    });
    await watch.close(MONDAY, [priced({ AAA: '11.00' })]);
    const [usual, longer] = (await watch.breaches()).sort((a, b) => a.cure.within - b.cure.within);
    expect(longer.cureByDoubt).toBe('unknown');
    expect(await watch.custodian.post(`/v1/breaches/${usual.id}/notice`, { text: 'Cure it' })).toMatchObject({
      ...{ cureBy: '2025-04-14', cureByDoubt: 'provisional' },
      ...{ replyBy: '2025-04-01', replyByDoubt: 'provisional' },
    });
    expect(await details()).toContain('to be cured by 2025-04-14 (counted on provisional trading days)');

    await confirmApril(closed);
    const after = await watch.breach(usual.id);
    expect([after.cureBy, after.replyBy, after.cureByDoubt, after.replyByDoubt]).toEqual([
      cureBy,
      replyBy,
      undefined,
      undefined,
    ]);
    expect(await details()).not.toContain('provisional trading days');
  },
);

long('a breach that has ended loses the mark too, and a date that people set never has it', async () => {
  await takeOn({});
  await watch.close(MONDAY, [priced({ AAA: '11.00' })]);
  const [{ id }] = await watch.breaches();
  await watch.close('2025-04-01', [priced({ AAA: '9.00' })]);
  await watch.close('2025-04-02', [priced({ AAA: '11.00' })]);
  const [again] = await watch.breaches();
  await watch.approve({ kind: 'ruling', breach: again.id, cureBy: '2025-04-25' });
  await watch.close('2025-04-03');
  expect([(await watch.breach(id)).cureByDoubt, (await watch.breach(again.id)).cureByDoubt]).toEqual([
    'provisional',
    undefined,
  ]);
  await confirmApril(['2025-04-10']);
  const ended = await watch.breach(id);
  expect([ended.status, ended.cureBy, ended.cureByDoubt]).toEqual(['cured', '2025-04-15', undefined]);
});

test("an instruction's dates and the forecast's say so too, and follow the calendar", async () => {
  await takeOn({ instructions: { correctWithinDays: 2 } });
  const settleDate = '2025-04-01';
  const short = [
    sell('T1', 500, '1', { security: 'BBB', settleDate }),
    buy('T2', 100000, '10', { security: 'CCC', settleDate }),
  ];
  await watch.close(MONDAY, [priced({ AAA: '10.00' }), ...short]);
  await watch.service.setClock(at(MONDAY, '18:30'));
  const staff = await staffOf(watch.admin);
  await staff.authorise();
  const trade = { security: 'AAA', side: 'buy', quantity: '1', price: '10', dealtOn: MONDAY };
  await staff.send('P1', '10.00', { purpose: 'investment', trade, payDate: MONDAY });
  const dates = async () => {
    const { dueDate, dueDateDoubt, findings } = await staff.read('P1');
    const correction = findings.find(({ code }) => code === 'correction-due');
    const { currencies, oversales } = await watch.admin.get('/v1/funds/F1/cash-forecast');
    const [{ days, shortfall }] = currencies;
    return [
      [dueDate, dueDateDoubt],
      [correction.bound, correction.doubt],
      [days[0].date, days[0].doubt],
      [shortfall.fundBy.slice(0, 10), shortfall.fundByDoubt],
      [oversales[0].makeGoodBy, oversales[0].makeGoodByDoubt],
    ];
  };
  const inApril = (days, doubt?) => days.map((day) => [`2025-04-0${day}`, doubt]);
  expect(await dates()).toEqual(inApril([1, 2, 1, 1, 2], 'provisional'));
  expect(await details()).toContain('must be made good by 2025-04-02 (counted on provisional trading days)');
  await confirmApril(['2025-04-01']);
  expect(await dates()).toEqual(inApril([2, 3, 2, 2, 3]));
  expect(await details()).not.toContain('provisional trading days');
});
