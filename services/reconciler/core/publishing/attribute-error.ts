import { conflict } from '../../../../shared/base/domain-error';
import { InputError } from '../../../../shared/base/input-error';
import { sideThatMustApprove } from '../context/approver';
import type { ChangeKind, ChangeOf } from '../context/change-kind';
import type { FundTransaction } from '../context/reconciler';
import { record } from '../storage/audit';
import { publishedOf } from './day-status';

/** The restated days from `date` through `through`. One mistake often restates many, so a request takes a range. */
async function restatedDays({ db, fund }: FundTransaction, { date, through = date }: ChangeOf<'attribute-error'>) {
  const days = db.selectFrom('days').selectAll().where('fund', '=', fund).where('date', '>=', date);
  const rows = await days.where('date', '<=', through).orderBy('date').execute();
  return rows.filter((day) => publishedOf(day)?.restatements);
}

export const attributeError: ChangeKind<ChangeOf<'attribute-error'>> = {
  async check(tx, change) {
    const { date, through = date } = change;
    if (through < date) throw new InputError('request-invalid', `through is ${through}, which is before ${date}`);
    const days = await restatedDays(tx, change);
    if (days[0]?.date !== date) throw conflict('wrong-state', `${date} of ${tx.fund} has not been restated`);
    return {
      subject: date,
      basis: days.map((day) => `${publishedOf(day)?.restatements} ${day.error_cause}`).join(),
      acrossSides: await sideThatMustApprove(tx, change.cause === 'manager-data' ? 'custodian' : 'manager'),
    };
  },
  async apply(tx, change, { id }) {
    const { cause } = change;
    for (const { fund, date } of await restatedDays(tx, change)) {
      const day = tx.db.updateTable('days').where('fund', '=', fund).where('date', '=', date);
      await day.set({ error_cause: cause, error_since: null }).execute();
      await record(tx, 'error.attributed', date, { approval: id, cause });
    }
  },
};
