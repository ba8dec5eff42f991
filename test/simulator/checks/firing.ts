import { ok } from 'node:assert/strict';

/** The alerts that the service lists as firing, and what the pager was last told of each. */
export class Firing {
  constructor(
    private readonly world,
    readonly notices,
  ) {}

  static read = async ({ client, world }) => new Firing(world, await client.list('/v1/alerts?status=firing'));

  /** With no fund, those that name none. */
  about(fund, reason, date?) {
    const names = ({ funds }) => (fund ? funds.includes(fund) : funds.length === 0);
    return this.notices.filter((each) => names(each) && each.reasons.includes(reason) && (!date || each.date === date));
  }

  /** An alert for one of these reasons must be firing, and must have reached on-call. */
  require(fund, reasons, date?) {
    const name = [fund, reasons.join(' or '), date].join(' ');
    const reason = reasons.find((each) => this.about(fund, each, date).length > 0);
    ok(reason, `a due alert is missing: ${name}`);
    const isPaged = ({ id }) => this.world.outside.notices.get(id)?.reasons.includes(reason);
    ok(this.about(fund, reason, date).some(isPaged), `a due alert did not reach on-call: ${name}`);
    this.world.count(`alert due, ${reason}`);
  }

  forbid(fund, reason, date?) {
    const [notice] = this.about(fund, reason, date);
    ok(!notice, `an alert has outlived its cause: ${reason} in "${notice?.title}"`);
  }
}
