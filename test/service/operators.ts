import { TUE, termsWith } from '../core/small-fund';
import { at, loadSmallFund, startEmbedded } from './harness';

/**
 * One service for a whole test file, with an operator on each side. Each test loads a fund of its own, and starts the
 * week anew. The clock moves to the afternoon of any later day that a feed closes.
 */
export function withOperators(options = {}) {
  const { nowMs: startMs = at(TUE, '16:00') } = options;
  let count = 0;
  const rig = {
    service: undefined,
    admin: undefined,
    manager: undefined,
    custodian: undefined,
    /** Loads the small fund under a new name, and gives the calls that are about it. */
    async load(manager, custodian, { terms = {}, days = undefined } = {}) {
      const fund = `F${++count}`;
      const url = `/v1/funds/${fund}`;
      await rig.service.setClock(Math.max(startMs, ...(days ?? []).map((date) => at(date, '16:00'))));
      await loadSmallFund(rig.admin, manager, custodian, { terms: { ...termsWith(terms), fund }, days });
      const ask = (who, change) => rig[who].call('POST', `${url}/approvals`, { reason: 'checked', ...change });
      return {
        fund,
        url,
        ask,
        get: (path) => rig.admin.get(url + path),
        report: (date) => rig.admin.get(`${url}/days/${date}`),
        roots: () => rig.admin.all(`/v1/breaks?root=true&fund=${fund}`),
        async send(sides, events) {
          await rig.service.reach(events.filter(({ type }) => type === 'day.closed').map(({ date }) => date));
          for (const side of sides)
            await rig.admin.events(
              side,
              events.map((event) => (event.fund ? { ...event, fund } : event)),
            );
        },
        /** One side's operator asks, and the other side's approves. */
        async change(approver, change) {
          const { body } = await ask(approver === 'manager' ? 'custodian' : 'manager', change);
          if (!body.id) throw new Error(body.detail);
          return rig[approver].post(`/v1/approvals/${body.id}/approve`, {});
        },
        /** The reasons of the alerts that are firing for the fund, once bundles have had time to gather. */
        async alerts() {
          await rig.service.advance(31_000);
          const firing = await rig.admin.all(`/v1/alerts?status=firing&fund=${fund}`);
          return firing.flatMap(({ reasons }) => reasons);
        },
      };
    },
  };
  beforeAll(async () => {
    rig.service = await startEmbedded(options);
    rig.admin = rig.service.admin;
    for (const side of ['manager', 'custodian'])
      rig[side] = await rig.admin.addUser(`${side}-desk`, `${side}-operator`);
  });
  afterAll(() => rig.service.stop());
  return rig;
}
