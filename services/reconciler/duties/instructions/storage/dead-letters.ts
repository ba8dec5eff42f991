import type { FundTransaction } from '../../../core/context/reconciler';

export const INSTRUCTIONS_TOPIC = 'manager.instructions';

/** The fund's refused messages from that topic that no one has dealt with yet. */
export const openDeadLetters = ({ db, fund }: FundTransaction) =>
  db
    .selectFrom('refused')
    .where('status', '=', 'open')
    .where('fund', '=', fund)
    .where('topic', '=', INSTRUCTIONS_TOPIC);
