import type { FundTransaction } from '../../../core/context/reconciler';

export const INSTRUCTIONS_TOPIC = 'manager.instructions';

export const openDeadLetters = ({ db, fund }: FundTransaction) =>
  db
    .selectFrom('refused')
    .where('status', '=', 'open')
    .where('fund', '=', fund)
    .where('topic', '=', INSTRUCTIONS_TOPIC);
