import { bothSides } from '../../../../../contracts/primitives';
import type { Terms } from '../../../../../contracts/terms/terms';
import { decimal } from '../../../../../shared/accounting/decimal/decimal';
import { tolerates } from '../../matching/tolerance';
import { isCash } from '../causes/explanation';
import type { Gap, Share } from '../gaps/gap';
import { isUnpaired } from '../gaps/leaf-gaps';
import type { Totals } from './totals';

/** No tolerance covers a difference in a quantity or in units. */
export const isMaterial = ({ whole }: Gap): boolean => whole.quantity !== 0n;

/** Whether a gap is within the tolerance of its own area. A ledger account's goes by the account's whole balance. */
export function isWithin(gap: Gap, { tolerances }: Terms, totals: Totals, part = gap.whole.value): boolean {
  if (gap.kind === 'units') return false;
  if (gap.kind === 'holding') {
    const within = (field: 'cost' | 'marketValue' | 'shadowValue') => {
      const { manager, custodian } = bothSides((side) => decimal(gap.held[side][field] ?? '0'));
      return tolerates(tolerances?.position, manager, custodian);
    };
    const shadowed = gap.differences.some(({ field }) => field === 'shadowValue');
    const inFigures = gap.differences.some(({ field }) => field !== 'close');
    return inFigures && within('cost') && within('marketValue') && (!shadowed || within('shadowValue'));
  }
  if (!gap.whole.value || isUnpaired(gap.lines)) return false;
  const { manager, custodian } = isCash(gap) ? gap.balance : totals.of(gap.code);
  const tolerance = tolerances?.[isCash(gap) ? 'cash-balance' : 'account'];
  return [custodian, manager - part, manager - gap.whole.value].every((other) => tolerates(tolerance, manager, other));
}

/** A cause is tolerated only if all that it does is. Otherwise a small holding could hide a large payment. */
export const areWithin = (shares: readonly Share[], terms: Terms, totals: Totals): boolean =>
  shares.every(({ gap, value }) => isWithin(gap, terms, totals, value));
