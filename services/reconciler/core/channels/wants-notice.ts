import { type AlertNotice, SEVERITIES } from '../../../../contracts/api/alerts';
import type { Channel } from '../../../../contracts/api/channels';

/**
 * Whether a channel asks for this notice. One that names no fund concerns them all.
 * It is asked only of an alert's first notice. A channel that was sent that one is sent the later ones too.
 */
export function wantsNotice({ funds, minSeverity = 'info' }: Channel, notice: AlertNotice): boolean {
  if (SEVERITIES.indexOf(notice.severity) < SEVERITIES.indexOf(minSeverity)) return false;
  return !funds || notice.funds.length === 0 || notice.funds.some((fund) => funds.includes(fund));
}
