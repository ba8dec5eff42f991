import { buy, cancelled, closed, confirmed, priced, THU, TUE, WED } from '../core/small-fund';
import { long } from '../jest/long';
import { at } from './harness';
import { withOperators } from './operators';

const rig = withOperators();
const BOTH = ['manager', 'custodian'];
const on = (date, price, more = {}) => priced({ AAA: price }, { date, ...more });
const stateOf = async (fund) => {
  const { state, worstDay } = await fund.get('');
  return [state, worstDay.date];
};

describe('a disputed NAV behind a day that agrees', () => {
  long('alerts when it is published after that day, until it is corrected', async () => {
    const terms = { deadlines: { tradingDaysAfter: 2 } };
    const fund = await rig.load([on(TUE, '11.00'), on(WED, '10.00')], [], { terms, days: [TUE, WED] });
    await rig.service.setClock(at(THU, '21:00'));
    expect(await fund.alerts()).toContain('earlier-nav-disputed');
    await fund.send(BOTH, [closed(THU)]);
    expect(await stateOf(fund)).toEqual(['manager-prevailed', TUE]);
    await fund.send(['custodian'], [on(TUE, '11.00'), on(WED, '10.00')]);
    expect(await fund.alerts()).not.toContain('earlier-nav-disputed');
  });

  long("alerts for a day when the custodian's book changes under it", async () => {
    const fund = await rig.load([], []);
    await fund.send(BOTH, [on(WED, '10.00'), closed(WED)]);
    await fund.send(['custodian'], [on(TUE, '11.00')]);
    expect([await fund.alerts(), await stateOf(fund)]).toEqual([['earlier-nav-disputed'], ['manager-prevailed', TUE]]);
    await fund.send(BOTH, [closed(THU)]);
    expect([await fund.alerts(), await stateOf(fund)]).toEqual([[], ['agreed', THU]]);
  });

  long('does not alert a second time if its own alert stood until the next evening', async () => {
    const fund = await rig.load([on(TUE, '11.00')], []);
    await rig.service.setClock(at(TUE, '21:00'));
    await fund.send(BOTH, [on(WED, '10.00'), closed(WED)]);
    expect(await fund.alerts()).toEqual([]);
  });
});

describe('what both books may have wrong alike raises a notice', () => {
  long.each([
    [
      'a replacement that loses to an earlier one',
      () => on(TUE, '9.00', { id: '1002', replaces: '1001' }),
      'contradiction',
    ],
    ['a record dated before take-on', () => confirmed('R1', '100.00', { date: '2024-03-04' }), 'unbooked-event'],
    ['a trade that settles in 2062', () => buy('T1', 100, '10.00', { settleDate: '2062-03-05' }), 'settles-far'],
    ['a confirmation that settles in 2062', () => confirmed('U1', '1.00', { settleDate: '2062-03-05' }), 'settles-far'],
  ])('%s', async (_, make, code) => {
    const feed = [on(TUE, '10.10', { id: '1001' }), on(TUE, '10.00', { id: 'fix-1', replaces: '1001' })];
    const fund = await rig.load(feed, feed);
    const event = make();
    await fund.send(BOTH, [event]);
    expect(await fund.report(TUE)).toMatchObject({ outcome: 'agreed', flags: [{ code }, { code }] });
    expect(await fund.alerts()).toEqual(['events-in-doubt']);
    expect((await fund.get('')).troubles).toMatchObject([{ reasons: ['events-in-doubt'], date: TUE }]);
    await fund.send(BOTH, [cancelled(event.id)]);
    expect(await fund.alerts()).toEqual([]);
  });

  long('for a day, and not again when the day is restated for another reason', async () => {
    const feed = [on(TUE, '10.00'), on(TUE, '10.01')];
    const fund = await rig.load(feed, feed);
    expect(await fund.alerts()).toEqual(['events-in-doubt']);
    await rig.service.setClock(at(WED, '16:01'));
    await fund.send(BOTH, [buy('T1', 100, '10.01')]);
    expect(await fund.alerts()).toEqual([]);
  });
});

test('a trade that comes again with its fee worked out anew is flagged', async () => {
  const feed = ['5.00', '5.01'].map((fees) => buy('T1', 1000, '9.00', { fees }));
  const fund = await rig.load(feed, feed);
  expect(await stateOf(fund)).toEqual(['repeated', TUE]);
});
