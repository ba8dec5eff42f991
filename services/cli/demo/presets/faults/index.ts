import { FAULT_KINDS, type FaultKind } from '../../faults/fault-kinds';
import { priceFaults, rateFaults } from './quotes';
import { cashFaults, fundFaults, tradeFaults } from './records';
import { actionFaults, definitionFaults } from './reference-data';

const narrowed = [...tradeFaults, ...priceFaults];

export const PRESET_FAULT_KINDS: readonly FaultKind[] = [
  ...definitionFaults,
  ...narrowed,
  ...actionFaults,
  ...rateFaults,
  ...fundFaults,
  ...cashFaults,
  ...FAULT_KINDS.filter(({ kind }) => !narrowed.some((other) => other.kind === kind)),
];
