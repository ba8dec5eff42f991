import type { AlertNotice } from '../../../../../contracts/api/alerts';
import { withoutFigures } from '../../../../../contracts/wording/limits';
import type { Db } from '../../../core/context/reconciler';
import { type Audience, hiddenLimitsOf } from './hidden-limits';

const LIMIT_OF_BUNDLE = /\/limit-breach \d{4}-\d\d-\d\d (.+)$/s;
const LIMIT_OF_FINDING = /^It would breach limit (.+?): /s;

/** Removes figures that count other funds from an alert. Only alerts raised or queued by release 0.1.0 have them. */
export async function withholdFromNotice(db: Db, audience: Audience, alert: number, notice: AlertNotice) {
  const [fund] = notice.funds;
  const hasFigures = notice.details.some((line) => withoutFigures(line) !== line);
  const isHidden = fund && hasFigures && (await hiddenLimitsOf(db, audience, fund));
  if (!isHidden) return notice;
  const row = await db.db.selectFrom('alerts').select('bundle').where('id', '=', alert).executeTakeFirst();
  const details = notice.details.map((line) => {
    const [, limit = ''] = LIMIT_OF_BUNDLE.exec(row?.bundle ?? '') ?? LIMIT_OF_FINDING.exec(line) ?? [];
    return isHidden(limit) ? withoutFigures(line) : line;
  });
  return { ...notice, details };
}
