import type { ListName } from '../../../../contracts/terms/limits';
import { DEALER } from './bonds';

const NAMES: Record<ListName, string[]> = {
  counterparties: [DEALER],
  'deposit-banks': [DEALER],
  'related-parties': [],
  'memorandum-countries': ['HK'],
};

/** The requests for the lists that a made-up fund's limits are judged by. Only a service holds lists. */
export const LISTS = Object.entries(NAMES).map(([list, names]) => ({
  kind: 'list',
  list,
  effectiveFrom: '1900-01-01',
  names,
  reason: "The demo's own list",
}));
