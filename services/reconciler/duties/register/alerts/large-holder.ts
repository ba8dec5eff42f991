import type { Snapshot } from '../../../../../contracts/duties/register';
import { decimal, format } from '../../../../../shared/accounting/decimal/decimal';
import type { Condition } from '../../../core/storage/bodies';
import { pageOfRegister } from './page';

/** Alerts go to chat rooms and pagers, so this gives ranks and shares, and names no holder. */
export function largeHolderCondition(fund: string, date: string, { largeHolders }: Snapshot): Condition | undefined {
  if (largeHolders.length === 0) return undefined;
  return {
    fund,
    page: pageOfRegister(fund, date),
    bundle: `large-holder/${fund}/${date}`,
    severity: 'warning',
    reasons: ['large-holder'],
    title: `${fund}'s register of ${date} has ${largeHolders.length > 1 ? 'large holders' : 'a large holder'}`,
    details: largeHolders.map(
      ({ rank, share }) => `The holder of rank ${rank} has ${format(decimal(share) * 100n)}% of the units.`,
    ),
  };
}
