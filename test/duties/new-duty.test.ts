import { verifyReconciler } from '../../services/reconciler/reconciler-upkeep';
import { cancelled, cash, TUE } from '../core/small-fund';
import { editStore, loadSmallFund } from '../service/harness';
import { startOnCall } from '../service/on-call';

// The one line that names the duty. All else that it needs is in its folder.
jest.mock('../../services/reconciler/duties', () => ({
  DUTIES: [...jest.requireActual('../../services/reconciler/duties').DUTIES, require('./ceiling').ceiling],
}));

let onCall;
let admin;
const interest = cash('I1', '500.00');
const days = async () => (await admin.get('/v1/funds/F1/ceiling')).items;
const verify = () => verifyReconciler(onCall.service.services.find(({ name }) => name === 'reconciler').store);

beforeEach(async () => {
  onCall = await startOnCall();
  admin = onCall.admin;
  await loadSmallFund(admin, [interest], [interest]);
});
afterEach(() => onCall.stop());

test('a new duty has its table, its route, its alert and its approval', async () => {
  expect(await days()).toEqual([{ date: TUE, net_assets: '1000500.00', allowed: 0 }]);
  expect((await admin.get('/openapi.json')).paths).toHaveProperty(['/v1/funds/{fund}/ceiling']);
  expect(await onCall.firing()).toMatchObject([{ title: 'F1 is over its ceiling', details: [`${TUE}: 1000500.00`] }]);

  expect((await onCall.ask({ kind: 'allow-size', date: 'soon' })).body).toMatchObject({ status: 400, field: 'date' });
  expect((await onCall.ask({ kind: 'allow-size', date: '2025-03-05' })).body).toMatchObject({
    status: 409,
    code: 'not-over',
  });
  const { id } = (await onCall.ask({ kind: 'allow-size', date: TUE })).body;
  expect((await admin.call('POST', `/v1/approvals/${id}/approve`, {})).status).toBe(403);
  expect(await onCall.agree({ kind: 'allow-size', date: TUE })).toMatchObject({ id, status: 'approved' });
  expect(await days()).toMatchObject([{ allowed: 1 }]);
  await onCall.gather();
  expect(onCall.heard()).toEqual(['firing warning over-ceiling', 'resolved warning over-ceiling']);
  await verify();
});

test("it is in the day's report, in a preview and in the dossier, and is rewound with the day", async () => {
  expect((await admin.get(`/v1/funds/F1/days/${TUE}`)).outcome).toBe('breaks-open');
  const preview = async (events) =>
    (await admin.post('/v1/funds/F1/previews', { book: 'both', events })).days.map(({ outcome }) => outcome);
  expect(await preview([cash('I2', '1.00')])).toEqual(['breaks-open']);
  expect(await preview([cancelled(interest.id)])).toEqual(['agreed']);

  const dossier = await admin.get(`/v1/funds/F1/days/${TUE}/dossier`);
  expect(dossier.ceiling).toEqual(await days());
  expect(dossier.audit.filter(({ kind }) => kind === 'ceiling.passed')).toMatchObject([
    { detail: { date: TUE, netAssets: '1000500.00' } },
  ]);

  await onCall.toBoth([cancelled(interest.id)]);
  expect(await days()).toEqual([]);
  expect((await admin.get(`/v1/funds/F1/days/${TUE}`)).outcome).toBe('agreed');
  expect((await onCall.firing()).flatMap(({ reasons }) => reasons)).not.toContain('over-ceiling');
  await verify();
});

test.each([
  "update over_ceiling set net_assets = '1.00'",
  'update over_ceiling set allowed = 1',
  'delete from over_ceiling',
])('verify finds "%s"', async (statement) => {
  await verify();
  editStore(onCall.service.folder, 'reconciler', statement);
  await expect(verify()).rejects.toThrow(`the size of ${TUE}`);
});
