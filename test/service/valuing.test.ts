import { parse } from 'csv-parse/sync';
import { renderReports } from '../../services/cli/io/report-text';
import { bought, DOLLAR_ACCOUNT, pocketed, rated } from '../core/instrument-events';
import { buy, cash, closed, confirmed, FRI, MON, opened, priced, THU, TUE, WED } from '../core/small-fund';
import { long } from '../jest/long';
import { at } from './harness';
import { withOperators } from './operators';

const rig = withOperators();
const BOTH = ['manager', 'custodian'];
const navsOn = async (fund, date) => {
  const [{ manager, custodian }] = (await fund.report(date)).classes;
  return [manager.unitNav, custodian.unitNav];
};

describe('an agreed price', () => {
  const price = { kind: 'agree-price', side: 'manager', security: 'AAA', price: '6', from: WED, until: FRI };
  const asked = { ...price, evidence: 'Suspended since Tuesday; its index has fallen 40%.' };

  test('is asked for by one side, approved only by the other, and holds in both books until it is ended', async () => {
    const closes = () => [WED, THU].map((date) => priced({ AAA: '10' }, { date }));
    const fund = await rig.load(closes(), closes(), { days: [TUE, WED, THU] });
    expect((await fund.ask('custodian', asked)).status).toBe(403);
    expect((await fund.ask('admin', asked)).status).toBe(403);
    const { id } = (await fund.ask('manager', asked)).body;
    const colleague = await rig.admin.addUser('colleague', 'manager-operator');
    for (const user of [colleague, rig.admin])
      expect((await user.call('POST', `/v1/approvals/${id}/approve`, {})).status).toBe(403);
    expect(await navsOn(fund, WED)).toEqual(['1.0000', '1.0000']);

    await rig.custodian.post(`/v1/approvals/${id}/approve`, {});
    // 10,000 shares at 4.00 less.
    expect([await navsOn(fund, TUE), await navsOn(fund, THU)].flat()).toEqual(['1.0000', '1.0000', '0.9600', '0.9600']);
    expect((await fund.ask('manager', { ...asked, from: FRI })).body.code).toBe('overlaps');

    await fund.change('manager', { kind: 'end-agreed-price', side: 'custodian', agreement: id, from: THU });
    expect([await navsOn(fund, WED), await navsOn(fund, THU)].flat()).toEqual(['0.9600', '0.9600', '1.0000', '1.0000']);
    expect((await fund.get('/agreed-prices')).items).toMatchObject([
      { id, evidence: asked.evidence, by: ['manager-desk', 'custodian-desk'], ended: { from: THU } },
    ]);
    const { audit } = await fund.get(`/days/${WED}/dossier`);
    expect(audit.map(({ kind }) => kind)).toEqual(expect.arrayContaining(['price.agreed', 'price.ended']));
  });

  test('is refused with no evidence, for an unknown security, or with its dates the wrong way round', async () => {
    const fund = await rig.load([], []);
    const faults = [price, { ...asked, security: 'AAB' }, { ...asked, until: TUE }, { ...asked, from: MON }];
    const answers = [];
    for (const change of faults) answers.push((await fund.ask('manager', change)).body.detail);
    expect(answers).toEqual(['evidence', 'AAB', 'until is before', 'after take-on'].map(expect.stringContaining));
  });
});

describe('a tail difference', () => {
  const fen = { absolute: '0.05' };
  const wide = { absolute: '1000000' };
  // 1,000,050.00 rounds up to 1.0001, and a fen less rounds down.
  const interest = (amount) => [cash('K', amount)];

  test("is published at once as the manager's, with its clause, and is listed", async () => {
    const terms = { tolerances: { 'cash-movement': fen }, tailClause: '§9(3)4' };
    const fund = await rig.load(interest('50.00'), interest('49.99'), { terms });
    const { publication } = await fund.get(`/days/${TUE}/publication`);
    expect(publication).toMatchObject({ basis: 'tail', clause: '§9(3)4', classes: [{ unitNav: '1.0001' }] });
    expect([publication.dissent, publication.custodian[0].unitNav]).toEqual([undefined, '1.0000']);
    expect([(await fund.report(TUE)).outcome, await fund.alerts()]).toEqual(['manager-prevailed', []]);
    expect((await fund.get('/tail-differences')).items).toMatchObject([
      { date: TUE, absorbed: '0.01', clause: '§9(3)4', causes: [{ area: 'cash-movement', amount: '0.01' }] },
    ]);
    expect((await fund.get('/tail-differences?period=2025-02')).items).toEqual([]);
    const rows = parse(await fund.get('/tail-differences.csv?period=2025-Q1'), { bom: true, relax_column_count: true });
    expect(rows).toContainEqual([TUE, 'A', '1000050.00', '1000049.99', '1.0001', '1.0000']);
  });

  long.each([
    ['no tolerance absorbs it', {}, interest('50.00'), interest('49.99')],
    [
      'a record is missing',
      { 'cash-movement': fen, nav: fen },
      [...interest('49.99'), cash('X', '0.01')],
      interest('49.99'),
    ],
    ['it is half of the last decimal', { 'cash-movement': wide, nav: wide }, interest('60.00'), interest('10.00')],
    ["it is over the NAV's own tolerance", { 'cash-movement': wide, nav: fen }, interest('50.00'), interest('49.90')],
    [
      'real differences offset beside it',
      { 'cash-movement': fen, nav: fen },
      [...interest('50.00'), cash('X', '900'), cash('Y', '-900', { purpose: 'bank-charge' })],
      interest('49.99'),
    ],
    [
      'the units differ',
      { units: wide, 'cash-movement': fen, nav: wide },
      [...interest('50.01'), confirmed('R', '10.00')],
      [...interest('50.01'), confirmed('R', '10.00', { units: '10.02' })],
    ],
  ])('waits for the deadline if %s', async (_name, tolerances, manager, custodian) => {
    const fund = await rig.load(manager, custodian, { terms: { tolerances } });
    expect([await navsOn(fund, TUE), (await fund.report(TUE)).outcome]).toEqual([['1.0001', '1.0000'], 'pending']);
  });
});

test('an area that is not due is shown as not checked, and its differences as waiting, everywhere', async () => {
  const costly = opened({ positions: [{ security: 'AAA', quantity: '10000', cost: '70000.00', price: '10.00' }] });
  const fund = await rig.load([costly], [], { terms: { cadence: { securities: 'weekly' } } });
  await rig.admin.post(`${fund.url}/counts`, { date: TUE, positions: [{ security: 'AAA', quantity: '10000' }] });
  const report = await fund.report(TUE);
  expect(report).toMatchObject({ evidence: [expect.any(Number)], breaks: [], deferred: [{ key: 'AAA' }] });
  const notChecked = expect.arrayContaining([expect.objectContaining({ area: 'position', cadence: 'weekly' })]);
  expect((await fund.get('')).day.report).toMatchObject({ notChecked, deferred: 1 });
  expect(await fund.get(`/days/${TUE}/official`)).toMatchObject({ notChecked, positions: [{ disputed: ['cost'] }] });
  expect(await fund.get(`/days/${TUE}/dossier`)).toMatchObject({ publication: { notChecked } });
  expect(await fund.get(`/days/${TUE}/report.html`)).toMatch(/Not checked.*position.*Not yet due.*AAA/s);
  expect(renderReports([report])).toMatch(/AGREED; not checked: position.*wait until.*Position in AAA.*not checked/s);
});

test('with most holdings unpriced, on-call is told, and the NAV waits for two people to decide', async () => {
  const fund = await rig.load([], [], { terms: { valuation: { suspendAt: '0.1' } } });
  expect([(await fund.report(TUE)).outcome, await fund.alerts()]).toEqual(['pending', ['suspension-threshold']]);
  await fund.change('custodian', { kind: 'release', date: TUE });
  expect((await fund.report(TUE)).publication.basis).toBe('released');
});

long('compensation of a dollar class is in dollars, and is borne in yuan', async () => {
  const classes = [{ id: 'A' }, { id: 'USD', currency: 'USD', convertedFrom: 'A' }];
  const wrong = priced({ AAA: '14' });
  const feed = () => [
    rated({ USD: '8' }, { date: MON }),
    opened(),
    wrong,
    confirmed('U', '1300.00', { class: 'USD', units: '10000', date: WED }),
    confirmed('OTHER', '130.00', { class: 'USD', units: '1000', date: WED, dealDate: MON }),
  ];
  const fund = await rig.load(feed(), feed(), { terms: { ...DOLLAR_ACCOUNT, classes }, days: [TUE, WED] });
  await fund.send(BOTH, [priced({ AAA: '10' }, { replaces: wrong.id })]);
  // 1.0400 ÷ 8 was published for 1.0000 ÷ 8: 0.005 dollars too much on 10,000 units, at 8.
  expect((await fund.get(`/days/${TUE}/publication`)).compensation).toMatchObject({
    classes: [{ class: 'A' }, { currency: 'USD', owedToInvestors: '50.00' }],
    managerBears: '400.00',
  });
});

long('a corrected cost restates no NAV, and a side pocket is not made official', async () => {
  const first = opened();
  const feed = () => [first, bought('BBB', 100, '5'), pocketed('P', { security: 'BBB' })];
  const fund = await rig.load(feed(), feed());
  const positions = [{ ...first.positions[0], cost: '70000.00' }];
  await fund.send(BOTH, [opened({ positions, replaces: first.id })]);
  expect(await fund.get(`/days/${TUE}/official`)).toMatchObject({
    restatement: 0,
    classes: [{ netAssets: '999500.00', cumulativeNav: '0.9995' }],
    positions: [{ security: 'AAA', cost: '70000.00' }],
  });
});

// These move the clock on, so they come last.

long('certificates that nobody counted on their day are not checked, and on-call is told until they are', async () => {
  const terms = { cadence: { certificates: 'weekly' } };
  const fund = await rig.load([], [], { terms, days: [TUE, WED, THU, FRI] });
  expect((await fund.report(THU)).notChecked).toBeUndefined();
  expect((await fund.report(FRI)).notChecked).toMatchObject([{ certificates: true }]);
  expect(await fund.alerts()).toEqual(['certificates-unchecked']);
  await rig.admin.post(`${fund.url}/counts`, { date: FRI, positions: [] });
  expect([(await fund.report(FRI)).notChecked, await fund.alerts()]).toEqual([undefined, []]);
});

long('an extra valuation day has its deadline on the next working day, and is held, published and listed', async () => {
  const SAT = '2025-03-08';
  const terms = { valuation: { extraDays: [SAT] }, fees: { management: '0.365', custody: '0' } };
  const fund = await rig.load([buy('T', 1)], [buy('T', 1)], { terms, days: [TUE, WED, THU, FRI] });
  await fund.send(['manager'], [closed(SAT)]);
  await rig.service.setClock(at('2025-03-10', '20:00'));
  const deadline = new Date(at('2025-03-10', '21:00')).toISOString();
  expect(await fund.get(`/days/${SAT}/status`)).toMatchObject({ outcome: 'pending', deadline, lacks: ['custodian'] });
  await rig.service.setClock(at('2025-03-10', '21:01'));
  expect((await fund.get(`/days/${SAT}/status`)).outcome).toBe('held');
  await fund.send(['custodian'], [closed(SAT)]);
  // Five days' fees at 0.1%, Saturday's included.
  expect((await fund.get('/days')).items.slice(0, 2)).toMatchObject([
    { date: '2025-03-10', outcome: 'held' },
    { date: SAT, outcome: 'agreed', report: { classes: [{ published: '0.9950' }] } },
  ]);
});
