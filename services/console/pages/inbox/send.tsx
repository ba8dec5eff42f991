import { useState } from 'react';
import type { InboxReceipt } from '../../../../contracts/inbox/inbox';
import type { Side } from '../../../../contracts/primitives';
import { call, withQuery } from '../../api/client';
import { useUser } from '../../api/session';
import { t, term } from '../../text/language';
import { FileDrop, Progress } from '../../ui/file-drop';
import { Form } from '../../ui/forms';
import { Panel } from '../../ui/layout';

interface Props {
  sent(batch: number): void;
}

function SendFor({ side, sent }: Props & { side: Side }) {
  const [share, setShare] = useState<number>();
  const run = async (_entered: unknown, form: HTMLFormElement) => {
    const path = withQuery(`/v1/inbox/${side}`, { reason: t(`Files for the ${side}'s book`, `${term(side)}文件入账`) });
    const sending = call<InboxReceipt>('POST', path, new FormData(form), { onProgress: setShare });
    const { batch } = await sending.finally(() => setShare(undefined));
    form.reset();
    sent(batch);
  };
  return (
    <Panel>
      <div className="send">
        <Form submit={t(`Send as the ${side}'s`, `上传${term(side)}文件`)} run={run}>
          <FileDrop
            label={t(`The ${side}'s tables, statements or zips`, `${term(side)}的估值表、对账单或 zip 压缩包`)}
            name="files"
            multiple
          />
          <Progress share={share} />
        </Form>
      </div>
    </Panel>
  );
}

export const Send = ({ sent }: Props) => (
  <div className="halves">
    {useUser().books.map((side) => (
      <SendFor key={side} side={side} sent={sent} />
    ))}
  </div>
);
