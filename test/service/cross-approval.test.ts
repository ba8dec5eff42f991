import { cash, TUE, termsWith } from '../core/small-fund';
import { long } from '../jest/long';
import { withOperators } from './operators';

const rig = withOperators();
let operators;
beforeAll(async () => {
  const colleague = await rig.admin.addUser('colleague', 'manager-operator');
  operators = { colleague, admin: rig.admin, manager: rig.manager, custodian: rig.custodian };
});

async function restated(terms = {}) {
  const fund = await rig.load([], [], { terms });
  await fund.send(['manager', 'custodian'], [cash('I1', '10000.00')]);
  return fund;
}
const approve = async (who, { id }) => (await operators[who].call('POST', `/v1/approvals/${id}/approve`, {})).status;
const attribute = async (fund, who, cause) => (await fund.ask(who, { kind: 'attribute-error', date: TUE, cause })).body;
const causeOf = async (fund) => (await fund.get(`/days/${TUE}/publication`)).compensation.cause;

test.each([
  ['manager', 'force-majeure', 'custodian', ['colleague', 'admin']],
  ['manager', 'market-data', 'custodian', ['colleague']],
  ['custodian', 'manager-data', 'manager', ['admin']],
  ['admin', 'force-majeure', 'custodian', ['manager']],
  ['admin', 'manager-data', 'manager', ['custodian']],
])("when %s asks for %s, only the %s's operator approves", async (asker, cause, approver, others) => {
  const fund = await restated();
  const request = await attribute(fund, asker, cause);
  expect(request.approver).toBe(approver);
  for (const who of others) expect(await approve(who, request)).toBe(403);
  expect(await causeOf(fund)).toBe('calculation');
  expect(await approve(approver, request)).toBe(200);
  expect(await causeOf(fund)).toBe(cause);
});

long('without the setting any two operators will do, until it is turned on', async () => {
  const fund = await restated({ crossApproval: false });
  expect(await approve('colleague', await attribute(fund, 'manager', 'market-data'))).toBe(200);
  const waiting = await attribute(fund, 'manager', 'force-majeure');
  const { approval } = await rig.manager.put(`${fund.url}/terms`, termsWith({ fund: fund.fund, crossApproval: true }));
  expect(await approve('colleague', approval)).toBe(200);
  expect([await approve('colleague', waiting), await causeOf(fund)]).toEqual([409, 'market-data']);
});

long('a cause does not carry over to a later error in the same day', async () => {
  const fund = await restated();
  await approve('custodian', await attribute(fund, 'manager', 'force-majeure'));
  await fund.send(['manager', 'custodian'], [cash('I2', '20000.00')]);
  expect(await causeOf(fund)).toBe('calculation');
});

test.each([
  { crossApproval: false },
  { crossApproval: false, effectiveFrom: '2025-06-02' },
  { confirmationLagDays: 2 },
])('one side alone cannot change the terms to %j', async (more) => {
  const fund = await restated();
  const terms = termsWith({ fund: fund.fund, ...more });
  const { approval } = await rig.manager.put(`${fund.url}/terms`, terms);
  expect([await approve('colleague', approval), await approve('custodian', approval)]).toEqual([403, 200]);
});
