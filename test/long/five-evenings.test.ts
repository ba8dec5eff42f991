import { rmSync } from 'node:fs';
import { zipSync } from 'fflate';
import { changed, plus, termsOf } from '../../services/cli/demo/tables/model';
import { daysOf } from '../../services/cli/demo/tables/next-day';
import { tableOf } from '../../services/cli/demo/tables/table';
import { verifyReconciler } from '../../services/reconciler/reconciler-upkeep';
import { at, eventually, scratchFolder, startEmbedded } from '../service/harness';
import { dropInto } from '../service/inbox-rig';
import { startDovecot } from '../stack/dovecot';
import { letter } from '../stack/letters';
import { typicalFund } from '../tables/typical';

// The manager saves its tables in the folder. The custodian mails a zip of its own, which another system has laid out.

const DATES = ['2025-03-24', '2025-03-25', '2025-03-26', '2025-03-27', '2025-03-28'];
const [MON, TUE, WED, THU, FRI] = DATES;
const CUSTODIAN = 'valuation@bank.example';
const FUNDS = Array.from({ length: 40 }, (_, at) => daysOf(typicalFund(at + 1, { holdings: 20, date: MON }), 5));
const [LATE, REPRICED, CORRECTED, UNREADABLE, FEE, MOVED] = [3, 8, 14, 21, 30, 37].map((at) => FUNDS[at][0].code);

const inbox = scratchFolder();
let dovecot;
let mailbox;
let service;
let admin;
let filesSent = 0;
beforeAll(async () => {
  dovecot = await startDovecot();
  mailbox = dovecot.mailbox('books');
  const variables = {
    ...mailbox.variables,
    TWINBOOK_MAIL_CUSTODIAN_SENDERS: CUSTODIAN,
    TWINBOOK_MAIL_EVERY_MS: '200',
    TWINBOOK_INBOX: inbox,
    TWINBOOK_INBOX_QUIET_MS: '200',
  };
  service = await startEmbedded({ nowMs: at(MON, '16:00'), variables });
  admin = service.admin;
});
afterAll(async () => {
  await service?.stop();
  await dovecot?.stop();
  rmSync(inbox, { recursive: true });
});

const dayOf = (code, date) => FUNDS.flat().find((day) => day.code === code && day.date === date);
const nameOf = ({ name, date }) => `${name}_估值表_${date}.xlsx`;
const custodians = (day) => tableOf(day, { format: 'xlsx' });
const mail = (files) =>
  letter(CUSTODIAN, files).then((message) => mailbox.deliver(message, { at: new Date(at(FRI, '12:00')) }));

/** Waits until all that was sent is dealt with, and then for the alerts, which gather for half a minute. */
async function arrive(count) {
  filesSent += count;
  await eventually(async () => {
    const files = await admin.all('/v1/inbox/files?limit=1000');
    expect(files.filter(({ status }) => status !== 'received')).toHaveLength(filesSent);
  }, 200_000);
  await service.settle();
  await service.advance(31_000);
}

/** `instead` gives what the custodian sends for a fund in place of the right table: other bytes, or nothing. */
async function evening(date, instead = {}) {
  await service.setClock(at(date, '18:00'));
  const days = FUNDS.map((each) => each[DATES.indexOf(date)]);
  for (const day of days)
    dropInto(inbox, `manager/${date}/${day.code}.xls`, tableOf(day, { dialect: 'dotted', format: 'xls' }));
  const tables = days.map((day) => [nameOf(day), (instead[day.code] ?? custodians)(day)]).filter(([, bytes]) => bytes);
  await mail({ [`估值表${date}.zip`]: Buffer.from(zipSync(Object.fromEntries(tables))) });
  await arrive(days.length + tables.length + 1);
}

async function sendAlone(day) {
  await mail({ [nameOf(day)]: custodians(day) });
  await arrive(1);
}

const edited = (change) => (day) => custodians(changed(day, change));
const reportOf = (code, date) => admin.get(`/v1/funds/${code}/days/${date}`);
const waiting = () => admin.all('/v1/inbox/files?status=waiting');
const alertsFor = async (reason) =>
  (await admin.all('/v1/alerts?status=firing')).filter(({ reasons }) => reasons.includes(reason));

/** The funds that need someone on a day, each with the book that it lacks, or its root causes and their effects. */
async function needingSomeone(date) {
  const seen = {};
  for (const [{ code }] of FUNDS) {
    const day = (await admin.all(`/v1/funds/${code}/days`)).find((each) => each.date === date);
    if (day.outcome === 'agreed') continue;
    if (day.lacks.length > 0) {
      seen[code] = `lacks the ${day.lacks}`;
      continue;
    }
    const { breaks, bridge } = await reportOf(code, date);
    expect(bridge.unexplained).toBe('0.00');
    const effectOf = (id) => bridge.lines.find((line) => line.break === id)?.amount ?? '0.00';
    seen[code] = breaks
      .filter(({ causedBy }) => causedBy.length === 0)
      .map(({ id, cause }) => `${cause} ${effectOf(id)}`);
  }
  return seen;
}

const PATIENCE_MS = 300_000;

test(
  'Monday: forty unknown funds make one alert, and are added at once',
  async () => {
    await evening(MON);
    expect((await admin.get('/v1/overview')).inbox).toMatchObject({ waiting: 80, sourcesDown: [] });
    expect(await alertsFor('files-waiting')).toHaveLength(1);

    const { items } = await admin.get('/v1/inbox/unknown-funds');
    expect(items.map(({ sides, files }) => [sides.length, files.length])).toEqual(Array(40).fill([2, 2]));
    // A table shows no rates, so the accountant fills them in.
    const terms = items.map((draft) => {
      const [day] = FUNDS.find(([{ name }]) => draft.names.includes(name));
      const { fund, fees, classes } = termsOf(day);
      return { ...draft.terms, fund, fees, classes };
    });
    await admin.post('/v1/inbox/unknown-funds', { terms });
    await arrive(0);
    const placed = await admin.all('/v1/inbox/files?status=placed');
    expect(placed.map(({ use }) => use)).toEqual(Array(80).fill('take-on'));
    expect(await alertsFor('files-waiting')).toEqual([]);
  },
  PATIENCE_MS,
);

test(
  'Tuesday: one table is late, and one has another price',
  async () => {
    await evening(TUE, {
      [LATE]: () => undefined,
      [REPRICED]: edited(({ shares: [share] }) => Object.assign(share, { price: plus(share.price, '0.10') })),
    });
    await service.setClock(at(TUE, '19:01'));
    await service.advance(31_000);
    const quantity = BigInt(dayOf(REPRICED, TUE).shares[0].quantity);
    expect(await needingSomeone(TUE)).toEqual({
      [LATE]: 'lacks the custodian',
      [REPRICED]: [`price -${quantity / 10n}.00`],
    });
    expect(await alertsFor('feed-missing')).toMatchObject([{ funds: [LATE] }]);
  },
  PATIENCE_MS,
);

test(
  'Wednesday: the late table holds only its own day, and a wrong one is corrected',
  async () => {
    const buys = ({ shares, balances }) => {
      shares.push({ security: '609777.SH', name: '误买股份', quantity: '1000', cost: '20000.00', price: '21.00' });
      balances.settlement = plus(balances.settlement, '-20000.00');
    };
    await evening(WED, { [CORRECTED]: edited(buys) });
    expect(await needingSomeone(WED)).toEqual({ [CORRECTED]: ['trade -1000.00'] });
    expect(await needingSomeone(TUE)).toHaveProperty(LATE);

    await sendAlone(dayOf(CORRECTED, WED));
    await sendAlone(dayOf(LATE, TUE));
    expect(await needingSomeone(WED)).toEqual({});
    expect(Object.keys(await needingSomeone(TUE))).toEqual([REPRICED]);
    expect(await admin.all('/v1/inbox/files?status=superseded')).toMatchObject([{ fund: CORRECTED, date: WED }]);
    expect(await alertsFor('feed-missing')).toEqual([]);
  },
  PATIENCE_MS,
);

test(
  'Thursday: one table cannot be read until it is sent again',
  async () => {
    await evening(THU, { [UNREADABLE]: (day) => custodians(day).subarray(0, 4000) });
    await service.setClock(at(THU, '19:01'));
    const day = dayOf(UNREADABLE, THU);
    expect(await waiting()).toMatchObject([
      { name: nameOf(day), cause: { problem: 'file-truncated' }, summaryZh: expect.stringContaining('文件不完整') },
    ]);
    expect(await alertsFor('files-waiting')).toHaveLength(1);
    expect(await needingSomeone(THU)).toEqual({ [UNREADABLE]: 'lacks the custodian' });

    await sendAlone(day);
    expect([await waiting(), await alertsFor('files-waiting'), await needingSomeone(THU)]).toEqual([[], [], {}]);
  },
  PATIENCE_MS,
);

test(
  'Friday: after a restart, a fee differs in one fund and cash is in the wrong account in another',
  async () => {
    await service.restart();
    await evening(FRI, {
      [FEE]: edited(({ balances }) => Object.assign(balances, { custodyFee: plus(balances.custodyFee, '12.34') })),
      [MOVED]: edited(({ cash: [current, term] }) => {
        current.balance = plus(current.balance, '400000.00');
        term.balance = plus(term.balance, '-400000.00');
      }),
    });
    expect(await needingSomeone(FRI)).toEqual({ [FEE]: ['fee-accrual 12.34'], [MOVED]: ['transfer 0.00'] });
    expect((await admin.get('/v1/overview')).inbox).toEqual({ received: 0, toApprove: 0, waiting: 0, sourcesDown: [] });
    expect(await admin.all('/v1/inbox/files?status=placed')).toHaveLength(400);
    await verifyReconciler(service.services[0].store);
  },
  PATIENCE_MS,
);
