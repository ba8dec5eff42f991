import type { ShownAnswer } from '../../../../contracts/books/corrections';
import type { Approval } from '../../../../contracts/casework/approvals';
import { explainRemark } from '../../../../contracts/wording/corrections';
import { labels, language, t, term } from '../../text/language';
import { Panel } from '../../ui/layout';
import { PagedList, Table } from '../../ui/table';
import { Badge, type Tone } from '../../ui/values';

const answerLabel = labels<ShownAnswer['status']>({
  waiting: ['No answer yet', '尚未答复'],
  ready: ['Checked, not yet booked', '已校验，尚未入账'],
  booked: ['Booked whole', '已全部入账'],
  refused: ['Refused: nothing was booked', '已拒绝，全部未入账'],
  withdrawn: ['Not booked, as the other book refused', '因另一方账簿拒绝，未入账'],
});
const TONES: Record<ShownAnswer['status'], Tone> = {
  waiting: 'waiting',
  ready: 'waiting',
  booked: 'good',
  refused: 'bad',
  withdrawn: 'plain',
};

const Remarks = ({ problems = [], warnings = [] }: ShownAnswer) => (
  <PagedList items={[...problems, ...warnings]} size={10}>
    {(items) => items.map((item) => <p key={item.message}>{explainRemark(item, language())}</p>)}
  </PagedList>
);

/** What each book has done with an approved correction. */
export function Answers({ answers, status }: Approval) {
  if (!answers) return null;
  return (
    <Panel title={t("The books' answers", '账簿答复')}>
      <Table
        rows={answers}
        columns={[
          [t('Book', '账簿'), ({ book }) => term(book), 'tight'],
          [
            t('Answer', '答复'),
            (answer) => <Badge tone={TONES[answer.status]}>{answerLabel(answer.status)}</Badge>,
            'tight',
          ],
          [t('Remarks', '说明'), (answer) => <Remarks {...answer} />, 'wide'],
        ]}
      />
      {status !== 'approved' && (
        <p className="padded">
          {t(
            'Look at the breaks as they are now, and ask again if a correction is still needed.',
            '请查看差异的最新情况；如仍需更正，请重新提交申请。',
          )}
        </p>
      )}
    </Panel>
  );
}
