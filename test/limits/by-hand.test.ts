import { dayDossier } from '../../services/reconciler/core/record/dossier';
import { DUTIES } from '../../services/reconciler/duties';
import { long } from '../jest/long';
import { limitOf } from './portfolios';
import { DAY, ONE_SECURITY, startWatch } from './watched-fund';

let watch;
beforeEach(async () => {
  watch = await startWatch();
  await watch.takeOn({ limits: [limitOf('theme-equity', 'offer-bids'), ONE_SECURITY] });
  await watch.close(DAY[0]);
});
afterEach(() => watch.stop());

const signOff = (date, outcome, limits = ['offer-bids']) => ({ kind: 'sign-off', date, limits, outcome });
const approval = async (user, { id }) => (await user.call('POST', `/v1/approvals/${id}/approve`, {})).status;

test('a manual check keeps its last sign-off, is never a pass, and is a breach while it is found so', async () => {
  await expect(watch.approve(signOff(DAY[1], 'met'))).rejects.toThrow(/409.*no close of F1 on 2025-03-05/);
  await expect(watch.approve(signOff(DAY[0], 'met', ['one-security']))).rejects.toThrow(/400.*is no manual check/);
  const asked = await watch.admin.post('/v1/funds/F1/approvals', { ...signOff(DAY[0], 'met'), reason: 'Bids seen' });
  expect([await approval(watch.admin, asked), await approval(watch.manager, asked)]).toEqual([403, 403]);
  expect((await watch.result()).signOff).toBeUndefined();
  await approval(watch.custodian, asked);
  await watch.close(DAY[1]);
  expect(await watch.result()).toMatchObject({
    verdict: 'manual',
    signOff: { date: DAY[0], outcome: 'met', reason: 'Bids seen', by: ['admin', 'cai'] },
  });

  await watch.close(DAY[2]);
  await watch.approve(signOff(DAY[1], 'breached'));
  const { verdict, manager } = await watch.result();
  expect([verdict, manager]).toEqual(['breach', undefined]);
  expect(await watch.breaches()).toMatchObject([{ limit: 'offer-bids', since: DAY[1], status: 'reportable' }]);
  expect(watch.heard()).toEqual(['firing critical limit-breached,limit-reportable']);
  await watch.approve(signOff(DAY[2], 'met'));
  expect(await watch.breaches()).toMatchObject([{ endedOn: DAY[2], status: 'reportable' }]);

  const { store } = watch.service.services.find(({ name }) => name === 'reconciler');
  const { audit } = await dayDossier(store, DUTIES, { fund: 'F1', date: DAY[0], reader: { role: 'administrator' } });
  expect(audit.filter(({ kind }) => kind === 'approval.approved')).toMatchObject([{ detail: { kind: 'sign-off' } }]);
});

long("two of the manager's people can change other terms, but not the limits", async () => {
  const colleague = await watch.admin.addUser('max', 'manager-operator');
  const [terms] = (await watch.admin.get('/v1/funds/F1/terms')).versions;
  const statuses = [];
  for (const change of [{ limits: [] }, { supervision: { inception: DAY[0] } }, { manager: 'N' }, { name: 'New' }]) {
    const answer = await watch.manager.put('/v1/funds/F1/terms', { ...terms, effectiveFrom: DAY[1], ...change });
    statuses.push(await approval(colleague, answer.approval));
  }
  expect(statuses).toEqual([403, 403, 403, 200]);
});
