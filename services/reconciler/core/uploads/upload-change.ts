import { OPERATORS, operatorOf } from '../../../../contracts/api/access';
import { sha256 } from '../../../../shared/base/digest';
import type { ChangeKind, ChangeOf } from '../context/change-kind';
import { applyUpload, requireApplied, soundPlan, withdrawUpload } from './apply';
import { subjectOfUpload, uploadRow } from './uploads';

export const uploadChange: ChangeKind<ChangeOf<'upload'>> = {
  async check(tx, { upload, action }) {
    const row = await uploadRow(tx, tx.fund, upload);
    const subject = subjectOfUpload(upload);
    if (action === 'withdraw') {
      requireApplied(row);
      return { subject, basis: String(row.rounds) };
    }
    // The file may be sent again with other options, and other files may be applied, while this waits.
    const { drafts, preview } = await soundPlan(tx, row);
    return { subject, basis: sha256([row.rounds, preview.effect, ...drafts.map(({ content }) => content)].join()) };
  },
  async apply(tx, { upload, action }, { by }) {
    await (action === 'apply' ? applyUpload : withdrawUpload)(
      tx,
      await uploadRow(tx, tx.fund, upload),
      by.join(' and '),
    );
  },
  approvers: ({ book }) => (book ? [operatorOf(book)] : OPERATORS),
};
