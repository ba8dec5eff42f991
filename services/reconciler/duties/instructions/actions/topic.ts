import { InstructionMessage } from '../../../../../contracts/duties/instructions';
import { Name } from '../../../../../contracts/primitives';
import { InputError } from '../../../../../shared/base/input-error';
import { conform, fits } from '../../../../../shared/base/schema';
import type { Message } from '../../../../../shared/platform/bus/endpoint';
import { lockFunds } from '../../../../../shared/platform/store/fund-locks';
import { commonTables } from '../../../../../shared/platform/store/retype';
import type { Tx } from '../../../../../shared/platform/store/store';
import { type FundTransaction, fundTransaction, type Reconciler, SYSTEM } from '../../../core/context/reconciler';
import { NO_FUND, type ReconcilerTables } from '../../../core/schema/tables';
import { noteUnreadable } from '../alerts/topic-alerts';
import { INVALID, readFields } from '../rules/parse-instruction';
import { INSTRUCTIONS_TOPIC, openDeadLetters } from '../storage/dead-letters';
import { withdraw } from './change-status';
import { receiveInstruction } from './intake';

/** The fund and id of a message, as far as they can be made out. */
function addressOf(body: Buffer): { fund?: string; eventId?: string } {
  try {
    const { fund, id } = readFields(body);
    return { fund: fits(Name, fund) ? fund : undefined, eventId: fits(Name, id) ? id : undefined };
  } catch (error) {
    if (error instanceof InputError) return {};
    throw error;
  }
}

/** Applies one message, or returns why it is refused. A refusal always comes before anything is stored. */
async function takeMessage(fundTx: FundTransaction, body: Buffer, origin: string): Promise<InputError | undefined> {
  try {
    const message = conform(InstructionMessage, readFields(body), INVALID);
    if (message.type === 'instruction.withdrawn') await withdraw(fundTx, message.id, message.sender, message.reason);
    else {
      const { type: _, ...instruction } = message;
      await receiveInstruction(fundTx, instruction, origin);
      await takeEarlyWithdrawals(fundTx, message.id);
    }
    return undefined;
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

/** Applies the withdrawals that arrived before their instruction, and so were refused at the time. */
export async function takeEarlyWithdrawals(fundTx: FundTransaction, id: string): Promise<void> {
  const early = await openDeadLetters(fundTx).select(['id', 'body', 'origin']).where('event_id', '=', id).execute();
  for (const row of early) {
    if (readFields(row.body).type !== 'instruction.withdrawn' || (await takeMessage(fundTx, row.body, row.origin)))
      continue;
    await fundTx.db
      .updateTable('refused')
      .set({ status: 'accepted', settled_by: SYSTEM })
      .where('id', '=', row.id)
      .execute();
    await noteUnreadable(fundTx);
  }
}

/**
 * Takes messages from the topic. An instruction that fails a check is still recorded, with its status. Only a message
 * that cannot be recorded becomes a dead letter.
 */
export async function receiveInstructions(tx: Tx<ReconcilerTables>, reconciler: Reconciler, messages: Message[]) {
  const received = messages.map(({ value, origin }) => {
    const body = value ?? Buffer.alloc(0);
    return { body, origin, address: addressOf(body) };
  });
  await lockFunds(
    tx,
    received.map(({ address }) => address.fund ?? NO_FUND),
  );
  for (const { body, origin, address } of received) {
    const fundTx = fundTransaction(tx, reconciler, address.fund ?? NO_FUND);
    const error = await takeMessage(fundTx, body, origin);
    if (!error) continue;
    const refusal = { ...address, code: error.code, field: error.field, reason: error.message };
    await reconciler.refused.keep(commonTables(tx), INSTRUCTIONS_TOPIC, [{ refusal, origin, body }], true);
    await noteUnreadable(fundTx);
  }
}

/** Tries a dead letter again, for an administrator. */
export async function retryInstruction(
  fundTx: FundTransaction,
  body: Buffer,
  origin: string,
): Promise<string | undefined> {
  await lockFunds(fundTx, [fundTx.fund]);
  return (await takeMessage(fundTx, body, origin))?.message;
}
