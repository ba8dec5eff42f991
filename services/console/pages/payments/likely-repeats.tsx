import type { ReactNode } from 'react';
import { Link } from 'react-router';
import type { TrackedInstruction } from '../../../../contracts/duties/instructions';
import { instructionApi, instructionPage } from '../../api/paths';
import { useGet } from '../../api/queries';
import { t } from '../../text/language';
import { Facts, Panel } from '../../ui/layout';
import { Loaded } from '../../ui/states';
import { Table } from '../../ui/table';
import { Moment } from '../../ui/values';
import { elementsOf, Findings, joined } from './elements';
import { Status } from './labels';

function rowsOf(item: TrackedInstruction): [name: string, value: ReactNode][] {
  const { fund, id, status, sentAt, paid, executedBy, paymentRef } = item;
  return [
    [
      t('Instruction', '指令'),
      <Link key="id" to={instructionPage(fund, id)}>
        {id}
      </Link>,
    ],
    [t('State', '状态'), <Status key="status" status={status} />],
    [t('Sent', '发送时间'), <Moment key="sent" at={sentAt} />],
    [t('Executed by', '执行人'), joined(executedBy, paymentRef)],
    [t("In the custodian's book", '托管人入账'), paid && joined(paid.date, ...paid.refs)],
    ...elementsOf(item),
  ];
}

/** An instruction beside the one that it may repeat, in that one's current state. What differs is marked. */
function LikelyRepeat({ item, id }: { item: TrackedInstruction; id: string }) {
  const query = useGet<TrackedInstruction>(instructionApi(item.fund, id));
  const compared = (theirs: ReturnType<typeof rowsOf>) =>
    rowsOf(item)
      .map(([name, own], place) => ({ name, own, other: theirs[place]?.[1] }))
      .filter(({ own, other }) => own || other);
  return (
    <Panel title={t(`It may repeat ${id}`, `疑似与 ${id} 重复`)}>
      <Loaded query={query}>
        {(data) => (
          <Table
            rows={compared(rowsOf(data))}
            columns={[
              [t('Element', '要素'), ({ name }) => name, 'tight'],
              [t('This one', '本指令'), ({ own }) => own],
              [
                t('The other', '另一指令'),
                ({ own, other }) =>
                  typeof other === 'string' && other && other !== own ? <mark>{other}</mark> : other,
              ],
            ]}
          />
        )}
      </Loaded>
    </Panel>
  );
}

const likelyRepeatsOf = ({ findings }: TrackedInstruction) => findings.filter(({ code }) => code === 'likely-repeat');

export const LikelyRepeats = (item: TrackedInstruction) =>
  likelyRepeatsOf(item).map(({ subject }) => <LikelyRepeat key={subject} item={item} id={subject} />);

/** For the second person of a release or a recall: the instruction, why it was stopped, and any that it may repeat. */
export function InstructionToDecide({ fund, id }: { fund: string; id: string }) {
  const item = useGet<TrackedInstruction>(instructionApi(fund, id));
  return (
    <Loaded query={item}>
      {(data) => (
        <>
          <Findings {...data} />
          <LikelyRepeats {...data} />
          {likelyRepeatsOf(data).length === 0 && (
            <Panel title={t('Elements', '指令要素')}>
              <Facts facts={rowsOf(data)} />
            </Panel>
          )}
        </>
      )}
    </Loaded>
  );
}
