import { operatorOf } from '../../../../../contracts/api/access';
import type { ChangeKind, ChangeOf } from '../../context/change-kind';
import { setTerms } from '../../settings/terms-change';
import { fileRow, subjectOfFile } from '../storage/files';
import { checkPlacing, placeByHand, termsRemembering } from './by-hand';

/** All the files that an operator has sent at once. Their bytes never change, so the request cannot go stale. */
export const batchChange: ChangeKind<ChangeOf<'inbox-batch'>> = {
  check: async (_tx, { batch }) => ({ subject: `inbox batch ${batch}`, basis: '' }),
  // The background places the files once it sees the decision, each under its own fund's lock.
  apply: async (tx) => tx.announce('inbox'),
  approvers: ({ book }) => [operatorOf(book)],
};

export const placingChange: ChangeKind<ChangeOf<'inbox-file'>> = {
  async check(tx, { file, placing }) {
    const row = await fileRow(tx, file);
    await checkPlacing(tx, row, placing);
    return { subject: subjectOfFile(file), basis: [row.status, row.fund, row.cause].join() };
  },
  async apply(tx, { file, placing }, { by }) {
    const row = await fileRow(tx, file);
    const terms = placing.remember && (await termsRemembering(tx, row));
    if (terms) await setTerms(tx, [terms]);
    await placeByHand(tx, row, placing, by);
  },
  approvers: ({ book }) => [operatorOf(book)],
};
