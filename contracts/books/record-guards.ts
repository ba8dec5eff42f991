import type { AnyRecord, MovementRecord, TradeRecord, UnitsRecord } from './records';

// Apart from the schemas, which the console must not bundle.
export const isTrade = (item: AnyRecord): item is TradeRecord => 'side' in item;
export const isMovement = (item: AnyRecord): item is MovementRecord => 'purpose' in item;
export const isUnits = (item: AnyRecord): item is UnitsRecord => 'units' in item;
