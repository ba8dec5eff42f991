import { type AlertNotice, SEVERITIES } from '../../../../contracts/api/alerts';
import type { Channel } from '../../../../contracts/api/channels';

/**
 * Whether a channel asks for this notice. One that names no fund concerns them all.
 * A channel that was told of an alert needs its later notices too, whatever this says of them.
 */
export function routes({ funds, minSeverity = 'info' }: Channel, notice: AlertNotice): boolean {
  if (SEVERITIES.indexOf(notice.severity) < SEVERITIES.indexOf(minSeverity)) return false;
  return !funds || notice.funds.length === 0 || notice.funds.some((fund) => funds.includes(fund));
}
