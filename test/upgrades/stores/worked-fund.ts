import { SIDES } from '../../../contracts/primitives';
import { buy, cash, closed, priced, TUE, termsWith, WED } from '../../core/small-fund';
import { ONE_SECURITY } from '../../limits/watched-fund';
import { at, loadSmallFund } from '../../service/harness';
import { staffOf } from '../../service/instructed-fund';
import { bankStatement, send } from '../../service/sending';

const URL = '/v1/funds/F1';

/** The small fund's Tuesday, on which people do a little of everything. Returns its Wednesday, and a late event. */
export async function workSmallFund({ service, admin, manager, custodian, approve }) {
  const terms = termsWith({ method: 1, manager: 'M', limits: [ONE_SECURITY], instructions: { reconcile: true } });
  const both = () => [priced({ AAA: '10.00' })];
  const ours = [buy('T1', 1000, '9.70'), cash('M1', '5.00'), cash('M2', '9.00')];
  const theirs = [buy('T1', 1000, '10.00'), cash('C1', '5.01')];
  await loadSmallFund(admin, [...both(), ...ours], [...both(), ...theirs], { terms });
  await admin.events('manager', ['not an event', cash('A1', '1.00', { date: '2062-03-04' })]);
  await admin.events('custodian', [{ ...theirs[1], amount: '6.00' }]);

  await service.setClock(at(TUE, '21:00'));
  const rootIn = async (area) => (await admin.all(`/v1/breaks?fund=F1&root=true&area=${area}`))[0];
  const trade = await rootIn('trade');
  const { events } = (await admin.get(`/v1/breaks/${trade.id}/proposals`)).items.find(({ book }) => book === 'manager');
  await approve('F1', { kind: 'correction', book: 'manager', events, break: trade.id });
  await approve('F1', { kind: 'correction', book: 'both', events: [cash('B1', '2.00')] });
  await approve('F1', { kind: 'correction', book: 'custodian', events: [cash('C9', '1.00', { id: theirs[1].id })] });
  await approve('F1', { kind: 'move-method', method: 2, from: WED });
  await approve('F1', { kind: 'attribute-error', date: TUE, cause: 'manager-data' });
  await approve('F1', {
    kind: 'match',
    area: 'cash-movement',
    managerEvents: [ours[1].id],
    custodianEvents: [theirs[1].id],
  });
  await manager.post(`${URL}/approvals`, { kind: 'suspend', from: '2025-06-03', reason: 'Left waiting' });

  await send(admin, 'use=evidence&apply=true', bankStatement(TUE, 900000, [5]));
  await custodian.post(`${URL}/counts`, { date: TUE, positions: [{ security: 'AAA', quantity: '11000' }], cash: [] });
  const attachment = await workBreak(custodian, await rootIn('cash-movement'));
  const [breach] = await admin.all('/v1/breaches?fund=F1');
  await custodian.post(`/v1/breaches/${breach.id}/notice`, { text: 'Over a tenth in one security' });
  await manager.post(`/v1/breaches/${breach.id}/reply`, { text: 'To be sold this week' });
  await custodian.post(`${URL}/registers/${TUE}`, 'name,id number,account,units\n甲,1,a,700000.00\n乙,2,b,300000.00');
  await custodian.post(`${URL}/registers/${TUE}/calls`, { occasion: 'meeting' });

  await service.setClock(at(WED, '09:00'));
  const staff = await staffOf(admin);
  await staff.authorise();
  await staff.send('P1', '100.00');
  await staff.send('P2', '9000000.00');
  await staff.keeper.put(`${URL}/receipts/R1`, { account: 'bank', amount: '1.00', purpose: 'interest' });

  const toBoth = (...feed) => SIDES.map((side) => [side, feed]);
  return {
    paths: [
      attachment,
      ...['P1', 'P2'].flatMap((id) => [`${URL}/instructions/${id}`, `${URL}/instructions/${id}/history`]),
    ],
    nextDay: toBoth(cash('X1', '-100.00', { date: WED, purpose: 'expense' }), closed(WED)),
    corrections: toBoth(cash('L1', '300.00')),
  };
}

/** Returns the path of the file that it attaches. */
async function workBreak(user, { id }) {
  const path = `/v1/breaks/${id}`;
  const revision = async () => (await user.get(path)).revision;
  const { digest } = await user.post(`${path}/attachments?name=note&revision=${await revision()}`, 'A note');
  for (const action of [
    { action: 'assign', assignee: 'manager-desk' },
    { action: 'comment', text: '已问银行' },
    { action: 'reason', code: 'timing' },
    { action: 'accept', until: '2025-03-31', text: 'Until the bank answers' },
  ]) {
    const breaks = [{ id, revision: await revision() }];
    await user.post('/v1/breaks/actions', { breaks, do: action }, { 'idempotency-key': action.action });
  }
  return `${path}/attachments/${digest}`;
}
