import { verifyReconciler } from '../../services/reconciler/reconciler-upkeep';
import { cash, WED } from '../core/small-fund';
import { long } from '../jest/long';
import { instruction, startInstructedFund } from './instructed-fund';

let scenario;
let reconciler;
beforeAll(async () => {
  scenario = await startInstructedFund({ settings: { reconcile: true }, authorised: false });
  await scenario.authorise([{ name: 'sender', limit: '7654321.00' }]);
  reconciler = scenario.service.services.find(({ name }) => name === 'reconciler');
  await scenario.send('P1', '100.00');
  await scenario.keeper.put(`${scenario.base}/receipts/R1`, { account: 'bank', amount: '1', purpose: 'interest' });
  await scenario.close(WED, [cash('X1', '-100.00', { purpose: 'expense' })]);
});
afterAll(() => scenario.service.stop());

test("a day's dossier has its instructions, with their notice and their records", async () => {
  const { payments, audit } = await scenario.admin.get(`${scenario.base}/days/${WED}/dossier`);
  expect(payments).toMatchObject({
    instructions: [{ id: 'P1', paid: { refs: ['X1'] } }],
    notices: [{ confirmedBy: 'keeper' }],
    receipts: [{ id: 'R1' }],
  });
  expect(audit.map(({ kind }) => kind)).toEqual(expect.arrayContaining(['notice.issued', 'instruction.paid']));
});

test('a read-only user finds the content of a notice nowhere', async () => {
  const reader = await scenario.admin.addUser('reader', 'read-only');
  const paths = [
    '/v1/approvals',
    '/v1/approvals/1',
    '/v1/audit',
    `${scenario.base}/notices`,
    `${scenario.base}/days/${WED}/dossier`,
  ];
  const showing = async (user) => {
    const answers = await Promise.all(paths.map((path) => user.call('GET', path)));
    return answers.map(({ bytes }) => bytes.includes('7654321'));
  };
  expect([await showing(scenario.keeper), await showing(reader)]).toEqual([
    paths.map(() => true),
    paths.map(() => false),
  ]);
  expect(await reader.all('/v1/audit?kind=notice.issued')).toMatchObject([{ detail: { withheld: true } }]);
});

long.each([
  ['instruction/P1', (db) => db.updateTable('instructions').set({ paid_on: '' })],
  ['instruction/P1', (db) => db.deleteFrom('instructions')],
  ['notice/1', (db) => db.updateTable('notices').set({ body: '{}' })],
  ['receipt/R1', (db) => db.updateTable('receipts').set({ held_on: '2030-01-01' })],
  ['receipt/R1', (db) => db.updateTable('receipts').set({ date: '2030-01-01' })],
])('verify notices a change to %s', async (subject, edit) => {
  await verifyReconciler(reconciler.store);
  // The failure rolls the edit back.
  const edited = reconciler.store.transaction(async (tx) => {
    await edit(tx.db).execute();
    await verifyReconciler(tx);
  });
  await expect(edited).rejects.toThrow(`${subject} of F1`);
});

long('a message that cannot be taken is kept and alerts, and a withdrawal that comes first still holds', async () => {
  const deliver = async (...values) => {
    const messages = values.map((value, index) => ({
      value: value && Buffer.from(typeof value === 'string' ? value : JSON.stringify(value)),
      origin: `topic/0/${index}`,
    }));
    await reconciler.store.transaction((tx) => reconciler.consumes.get('manager.instructions')(tx, messages));
    await scenario.service.settle();
  };
  const from = { fund: 'F1', sender: 'sender' };
  const sent = (id, more = {}) => ({ type: 'instruction.sent', ...from, ...instruction(id, '1'), ...more });
  const early = { type: 'instruction.withdrawn', ...from, id: 'K2', reason: 'in error' };
  await deliver(
    null,
    '{',
    sent('K0', { fund: 'F9' }),
    sent('K1', { amount: 1 }),
    early,
    sent('K2'),
    sent('K3'),
    sent('K3'),
  );
  expect(await scenario.statuses()).toEqual({ P1: 'executed', K2: 'withdrawn', K3: 'accepted' });
  const open = await scenario.admin.all('/v1/refused?status=open');
  expect(open.map(({ code }) => code)).toEqual([
    'instruction-invalid',
    'not-found',
    'document-invalid',
    'document-invalid',
  ]);
  const unreadable = async () =>
    (await scenario.admin.all('/v1/alerts?status=firing')).filter(
      ({ reasons }) => reasons[0] === 'instruction-unreadable',
    );
  expect(await unreadable()).toHaveLength(3);
  expect((await scenario.admin.call('POST', `/v1/refused/${open[0].id}/resend`)).status).toBe(409);
  for (const { id } of open) await scenario.admin.post(`/v1/refused/${id}/dismiss`);
  expect(await unreadable()).toEqual([]);
});
