import { randomBytes } from 'node:crypto';
import pino from 'pino';
import { termsOf } from '../../services/cli/demo/tables/model';
import { HELD_LIMITS } from '../../services/reconciler/core/inbox/mail/held';
import { ADMIN, at, clientOf, eventually, overHttp, startEmbedded } from '../service/harness';
import { daysFor, EVENING, fileFor, repriced } from '../service/inbox-rig';
import { startDovecot } from '../stack/dovecot';
import { letter } from '../stack/letters';
import { startNetease } from '../stack/netease';
import { freePort } from '../stack/ports';
import { startInstance } from '../stack/twinbook';

const [MANAGER, CUSTODIAN, STRANGER] = ['ops@fund.example', 'tg@bank.example', 'new@else.example'];
const SETTINGS = {
  TWINBOOK_MAIL_MANAGER_SENDERS: `${MANAGER}, both@bank.example`,
  TWINBOOK_MAIL_CUSTODIAN_SENDERS: '@bank.example',
  TWINBOOK_MAIL_EVERY_MS: '100',
};

let dovecot;
let boxes = 0;
const running = [];
beforeAll(async () => {
  dovecot = await startDovecot();
});
afterEach(async () => {
  for (const each of running.splice(0)) await each.stop();
});
afterAll(() => dovecot?.stop());

const newMailbox = () => dovecot.mailbox(`books${++boxes}`);
const table = (side, day) => ({ [`${side} ${day.date}.csv`]: fileFor(side, day) });

async function serve(box, changes = {}) {
  const variables = { ...box.variables, ...SETTINGS, ...changes };
  const logged = [];
  const log = pino({ level: 'debug' }, { write: (line) => logged.push(line) });
  const service = await startEmbedded({ nowMs: EVENING, variables, log });
  running.push(service);
  const { admin } = service;
  return {
    admin,
    logged,
    restart: (more) => service.restart(() => Object.assign(variables, more)),
    addFund: (fund) => admin.put(`/v1/funds/${fund.code}/terms`, termsOf(fund)),
    /** Waits until the inbox has dealt with just that many files. Oldest first. */
    files: (count) =>
      eventually(async () => {
        const files = (await admin.all('/v1/inbox/files')).reverse();
        expect([files.length, files.some(({ status }) => status === 'received')]).toEqual([count, false]);
        return files;
      }),
    down: (...reasons) =>
      eventually(async () => {
        const { sourcesDown } = (await admin.get('/v1/overview')).inbox;
        expect(sourcesDown.map(({ reason }) => reason)).toEqual(reasons.map((each) => expect.stringMatching(each)));
      }),
  };
}

test("both sides' tables come by mail, read or not, and the mailbox is left as it was", async () => {
  const [box, [first, second]] = [newMailbox(), daysFor()];
  const { admin, addFund, files } = await serve(box);
  await addFund(first);
  await box.deliver(await letter(MANAGER, { ...table('manager', first), ...table('manager', second) }));
  await box.deliver(await letter(CUSTODIAN, table('custodian', second)), { flags: ['\\Seen'] });
  await box.deliver(await letter(CUSTODIAN, table('custodian', first)));
  const taken = await files(4);
  expect(taken.map(({ side, status }) => `${side} ${status}`)).toEqual(
    ['manager', 'manager', 'custodian', 'custodian'].map((side) => `${side} placed`),
  );
  expect(taken[1]).toMatchObject({ batch: taken[0].id, origin: expect.stringContaining(`${MANAGER} · 估值表`) });
  await eventually(async () =>
    expect((await admin.get(`/v1/funds/${first.code}/days/${second.date}`)).outcome).toBe('agreed'),
  );
  const left = await box.asOwner(async (client) => {
    await client.mailboxOpen('INBOX', { readOnly: true });
    return client.fetchAll('1:*', { flags: true });
  });
  expect(left.map(({ flags }) => [...flags].filter((flag) => flag !== '\\Recent'))).toEqual([[], ['\\Seen'], []]);
});

test('a new mailbox is read from that day, or from the day that is set', async () => {
  const box = newMailbox();
  const arrivals = { old: at('2022-01-04', '18:00'), eve: at('2025-03-30', '23:59'), day: at('2025-03-31', '00:01') };
  for (const [name, ms] of Object.entries(arrivals))
    await box.deliver(await letter(MANAGER, { [name]: name }), { at: new Date(ms) });
  const { files, restart } = await serve(box);
  expect((await files(1))[0].name).toBe('day');
  await restart({ TWINBOOK_MAIL_SINCE: '2025-03-30' });
  expect((await files(2))[1].name).toBe('eve');
});

test('under a new UIDVALIDITY all is read again, and only what is new is taken', async () => {
  const [box, [day]] = [newMailbox(), daysFor()];
  const letters = await Promise.all([day, repriced(day)].map((each) => letter(MANAGER, table('manager', each))));
  const fill = async (all) => {
    await box.asOwner((client) => client.mailboxCreate('估值'));
    for (const each of all) await box.deliver(each, { folder: '估值' });
  };
  const { addFund, files, down } = await serve(box, { TWINBOOK_MAIL_FOLDER: '估值' });
  await addFund(day);
  await fill(letters);
  await files(2);
  await box.asOwner((client) => client.mailboxDelete('估值'));
  await down(/does not open the folder 估值/);
  const moved = letters.map((each) => `X-Moved: yes\r\n${each}`);
  await fill([await letter(MANAGER, { first: '1' }), ...moved, await letter(MANAGER, { last: '2' })]);
  await eventually(async () => expect((await files(4))[3].name).toBe('last'));
  expect((await files(4)).map(({ status }) => status)).toEqual(['superseded', 'placed', 'waiting', 'waiting']);
});

test("163's mailbox is told who we are after the login, and a message that it withholds holds up no other", async () => {
  const [box, netease] = [newMailbox(), await startNetease(dovecot.port)];
  netease.refusing = /UID FETCH 1 .*BODY\.PEEK\[\]/;
  for (const name of ['withheld', 'next']) await box.deliver(await letter(MANAGER, { [name]: name }));
  const { files } = await serve(box, { TWINBOOK_MAIL_SECURITY: 'plain', TWINBOOK_MAIL_PORT: String(netease.port) });
  running.push(netease);
  expect(await files(2)).toMatchObject([{ cause: { code: 'mail-unreadable' } }, { name: 'next' }]);
  expect(netease.commands.join()).toMatch(/(LOGIN|AUTHENTICATE),(\w+,)*?ID,(\w+,)*?EXAMINE/);
  expect(netease.commands.filter((name) => /SELECT|STORE|EXPUNGE|MOVE|COPY/.test(name))).toEqual([]);
});

test('mail of a doubtful sender waits until a person says whose it is, or the sender is allowed', async () => {
  const [box, [first, second]] = [newMailbox(), daysFor()];
  const { admin, addFund, files, restart } = await serve(box, { TWINBOOK_MAIL_MAX_MB: '1' });
  await addFund(first);
  const forged = `Authentication-Results: mx.example; dmarc=fail\r\n${await letter(MANAGER, table('manager', first))}`;
  await box.deliver(await letter('both@bank.example', table('custodian', first)));
  await box.deliver(await letter(STRANGER, table('custodian', second)));
  await box.deliver(forged);
  await box.deliver(await letter(MANAGER, { 'large.zip': randomBytes(900_000) }));
  await box.deliver(await letter(MANAGER, {}, { text: '从QQ邮箱发来的超大附件 https://files.example/1' }));
  const held = await files(5);
  expect(held.map(({ status, cause }) => `${status} ${cause.code}`)).toEqual(
    ['sender-ambiguous', 'sender-unknown', 'sender-forged', 'mail-too-large', 'mail-link'].map((c) => `waiting ${c}`),
  );
  expect(await admin.all(`/v1/funds/${first.code}/uploads`)).toEqual([]);
  expect(await (await admin.addUser('feed', 'manager-feed')).all('/v1/inbox/files')).toEqual([]);

  const place = `/v1/inbox/files/${held[0].id}/place`;
  const [one, two] = [await admin.addUser('a', 'custodian-operator'), await admin.addUser('b', 'custodian-operator')];
  expect((await admin.call('POST', place, {})).body.detail).toMatch(/^side is needed/);
  expect((await one.call('POST', place, { side: 'manager' })).status).toBe(403);
  await two.post(`/v1/approvals/${(await one.post(place, { side: 'custodian' })).approval}/approve`, {});
  await restart({ TWINBOOK_MAIL_CUSTODIAN_SENDERS: `@bank.example ${STRANGER}` });
  const placed = { side: 'custodian', status: 'placed' };
  expect((await files(5)).slice(0, 3)).toMatchObject([placed, placed, { status: 'waiting' }]);
});

test('spam fills neither the disk nor the list, is still counted, and keeps no allowed mail out', async () => {
  const [box, limits] = [newMailbox(), { ...HELD_LIMITS }];
  Object.assign(HELD_LIMITS, { files: 2, bytes: 15 });
  running.push({ stop: () => Object.assign(HELD_LIMITS, limits) });
  for (const nth of [1, 2, 3, 4, 5]) await box.deliver(await letter(STRANGER, { spam: `advert ${nth}.` }));
  await box.deliver(await letter(MANAGER, { wanted: 'a file of the manager' }));
  const [kept, listed, rest, wanted] = await (await serve(box)).files(4);
  expect([kept, listed, wanted].map(({ sha256 }) => sha256 !== '')).toEqual([true, false, true]);
  expect(rest).toMatchObject({ status: 'waiting', cause: { code: 'mail-unlisted', count: 3 } });
});

test('a mailbox that cannot be read alerts with the cause, and no password is shown', async () => {
  const box = newMailbox();
  await box.deliver(await letter(MANAGER, { late: 'late' }));
  const { admin, logged, down, files, restart } = await serve(box, { TWINBOOK_MAIL_PORT: String(await freePort()) });
  await down(/cannot be reached: .*ECONNREFUSED/);
  await eventually(async () => expect(JSON.stringify(await admin.get('/v1/alerts'))).toContain('the mailbox'));
  await restart({
    TWINBOOK_MAIL_SECURITY: 'starttls',
    TWINBOOK_MAIL_PORT: `${dovecot.port}`,
    TWINBOOK_MAIL_TLS_CA: '',
  });
  await down(/self-signed certificate/);
  await restart({ TWINBOOK_MAIL_TLS_CA: dovecot.caFile, TWINBOOK_MAIL_PASSWORD: 'WRONGCODE' });
  await down(/refuses the login of books\d+ .*授权码.*Authentication failed/);
  await restart({ TWINBOOK_MAIL_PASSWORD: box.password });
  await files(1);
  await dovecot.kill();
  await down(/./);
  await dovecot.start();
  await down();
  expect(logged.join()).not.toMatch(new RegExp(`WRONGCODE|${box.password}`));
});

test('kill -9 in the middle of a backlog loses no file and takes none twice', async () => {
  const box = newMailbox();
  const names = Array.from({ length: 60 }, (_, nth) => `file ${nth}`);
  await box.asOwner(async (client) => {
    for (const name of names) await client.append('INBOX', await letter(MANAGER, { [name]: name }));
  });
  const variables = { ...box.variables, ...SETTINGS, TWINBOOK_MAIL_SINCE: '2025-01-01', TWINBOOK_ADMIN_TOKEN: ADMIN };
  const instance = await startInstance('all', variables);
  running.push(instance);
  const admin = clientOf(overHttp(() => instance.url));
  const taken = async () => (await admin.all('/v1/inbox/files')).map(({ name }) => name).reverse();
  while ((await taken()).length === 0);
  await instance.kill();
  await instance.start();
  await eventually(async () => expect(await taken()).toEqual(names));
});
