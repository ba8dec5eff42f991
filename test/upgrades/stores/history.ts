import { receiveFile, setMark } from '../../../services/reconciler/core/inbox/storage/receive';
import { closed, MON, TUE, termsWith, WED } from '../../core/small-fund';
import { at, clientOf, eventually, loadSmallFund, overHttp } from '../../service/harness';
import { bankStatement, takeOn } from '../../service/sending';
import { table } from '../../statements/tables';
import { keepBondFund, keepFloatingFund } from './month-end-funds';
import { workSmallFund } from './worked-fund';

/** Puts a little of all that Twinbook stores into a service. Returns what a later version is to read, and to send next. */
export async function makeHistory(service) {
  const { admin } = service;
  const manager = await admin.addUser('manager-desk', 'manager-operator');
  const custodian = await admin.addUser('custodian-desk', 'custodian-operator');
  const reader = await admin.addUser('reader', 'read-only', ['F1']);
  const approve = async (fund, change) => {
    const [asker, approver] = change.book === 'manager' ? [custodian, manager] : [manager, custodian];
    const { id } = await asker.post(`/v1/funds/${fund}/approvals`, { reason: 'As agreed', ...change });
    await approver.post(`/v1/approvals/${id}/approve`, {});
  };
  const people = { service, admin, manager, custodian, approve };

  await feedFromFiles(admin);
  await fillInbox(service);
  const parts = [await keepBondFund(people), await keepFloatingFund(people), await workSmallFund(people)];
  const nowMs = at(WED, '19:01');
  await service.setClock(nowMs);
  await leaveWorkInHand(service);
  const all = (name) => parts.flatMap((part) => part[name] ?? []);
  return { nowMs, token: reader.token, paths: all('paths'), nextDay: all('nextDay'), corrections: all('corrections') };
}

/** A fund on a calendar of its own, whose custodian sends valuation tables and whose manager a bank statement. */
async function feedFromFiles(admin) {
  await admin.put('/v1/calendars/OWN', {
    name: 'OWN',
    from: '2025-01-01',
    until: '2025-12-31',
    closed: ['2025-03-07'],
  });
  await admin.put('/v1/mappings/odd', 'kind: cash\ncolumns: {date: Wann, amount: Wieviel}\n');
  const terms = termsWith({ fund: 'F2', name: '示例一号', manager: 'M', calendar: 'OWN' });
  await loadSmallFund(admin, [takeOn()], undefined, { terms });
  const tableOf = (date, bank) =>
    table({ date, shares: { 600000: [10000, 80000, 10] }, banks: { bank }, fees: {}, units: 1e6 });
  for (const [query, file] of [
    ['use=take-on&book=custodian', tableOf(MON, 900000)],
    ['use=day&book=custodian', tableOf(TUE, 900007)],
    ['use=records&book=manager', bankStatement(TUE, 900000, [7])],
  ]) {
    await admin.post(`/v1/funds/F2/uploads?${query}&apply=true`, Buffer.from(file), {
      'content-type': 'application/octet-stream',
    });
  }
}

/** A table from a folder, which waits because no fund has its name. */
async function fillInbox({ services: [reconciler], settle }) {
  const bytes = Buffer.from(table({ fund: '示例九号', date: TUE }));
  const file = { side: 'manager', name: 'table.csv', origin: 'manager/', bytes, from: '(folder)' } as const;
  await reconciler.store.transaction(async (tx) => {
    await receiveFile(tx, file, at(TUE, '16:00'));
    await setMark(tx, 'folder manager', 'table.csv', 'taken');
  });
  await settle();
}

/** A service is stopped for an upgrade at any moment: here with alerts still gathering, and messages not handed over. */
async function leaveWorkInHand({ admin, services, settle, url }) {
  const [reconciler, ...books] = services;
  const unreadable = [{ value: Buffer.from('{'), origin: 'twinbook.manager.instructions/0/0' }];
  await reconciler.store.transaction((tx) => reconciler.consumes.get('manager.instructions')(tx, unreadable));
  await settle();
  await admin.events('custodian', [closed(WED, { fund: 'F2' })]);

  const refuse = () => Promise.reject(new Error('stopping'));
  reconciler.consumes.set('manager.days', refuse);
  for (const { consumes } of books) consumes.set('settings', refuse);
  // `admin` would wait for the messages to arrive.
  const hasty = clientOf(overHttp(() => url));
  await hasty.put('/v1/users/newcomer', { role: 'read-only', funds: 'all' });
  await hasty.events('manager', [closed(WED, { fund: 'F2' })]);
  await eventually(() => books[0].store.db.selectFrom('outbox').select('id').executeTakeFirstOrThrow());

  // Only a Kafka consumer writes these two.
  for (const { store, consumes } of services) {
    const topic = `twinbook.${[...consumes.keys()][0]}`;
    await store.transaction(async (tx) => {
      await tx.insert('offsets', [{ topic, part: 0, next_offset: 42 }]);
      await tx.insert('fragments', [
        { topic, message: '0'.repeat(64), position: 0, body: Buffer.from('{'), received_at: at(WED, '19:01') },
      ]);
    });
  }
}
