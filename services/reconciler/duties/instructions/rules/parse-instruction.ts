import type { Instruction } from '../../../../../contracts/duties/instructions';
import { respell } from '../../../../../shared/accounting/decimal/decimal';
import { checkInstrument } from '../../../../../shared/accounting/instruments/modules';
import { parseDocuments } from '../../../../../shared/base/document';
import { InputError } from '../../../../../shared/base/input-error';
import { isDealing } from './instruction';

export const INVALID = 'instruction-invalid';

/** The one JSON object of a request or a message. Systems write an empty field as null or "", and both mean none. */
export function readFields(bytes: Uint8Array): Record<string, unknown> {
  const [document, ...more] = parseDocuments(bytes);
  if (typeof document !== 'object' || document === null || Array.isArray(document) || more.length > 0)
    throw new InputError(INVALID, 'send one instruction at a time, as a JSON object');
  return JSON.parse(JSON.stringify(document), (field, value) => {
    if (typeof value === 'string' && !value.isWellFormed())
      throw new InputError(INVALID, `${field} holds half a character`, field);
    return value === null || (typeof value === 'string' && value.trim() === '') ? undefined : value;
  });
}

/** Writes the instruction's figures in one standard form, so that the same instruction sent twice compares equal. */
export function normalised(instruction: Instruction): Instruction {
  const { amount, trade, purpose } = instruction;
  if (trade && purpose && !isDealing(instruction))
    throw new InputError(
      INVALID,
      `trade is only for the purposes investment, ipo and exercise, not ${purpose}`,
      'trade',
    );
  if (trade?.instrument) checkInstrument({ ...trade.instrument, security: trade.security });
  return {
    ...instruction,
    amount: amount && respell(amount, 2),
    trade: trade && { ...trade, quantity: respell(trade.quantity, 0), price: respell(trade.price, 2) },
  };
}
