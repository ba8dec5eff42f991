import { useState } from 'react';
import type { WhatIf } from '../../../../contracts/duties/limit-results';
import { at, call } from '../../api/client';
import { t, term } from '../../text/language';
import { type Entered, Form, Input, Select } from '../../ui/forms';
import { Panel } from '../../ui/layout';
import { Answer } from './what-if-answer';

export function WhatIfTab({ fund }: { fund: string }) {
  const [answer, setAnswer] = useState<WhatIf>();
  const run = async (entered: Entered) => {
    setAnswer(undefined);
    const figure = (name: string) => entered(name).replaceAll(',', '');
    const trade = {
      security: entered('security'),
      side: entered('side'),
      quantity: figure('quantity'),
      price: figure('price'),
      counterparty: entered('counterparty') || undefined,
    };
    setAnswer(await call<WhatIf>('POST', at`/v1/funds/${fund}/what-if`, { trades: [trade] }));
  };
  return (
    <>
      <Panel title={t('A proposed trade', '拟进行的交易')}>
        {/* An answer must not stay beside a trade that it was not given for. */}
        <div className="padded trial" onChange={() => setAnswer(undefined)}>
          <Form submit={t('Try it', '试算')} run={run}>
            <Input label={t('Security', '证券')} name="security" required />
            <Select label={t('Side', '方向')} name="side" options={['buy', 'sell'].map((side) => [side, term(side)])} />
            <Input label={t('Quantity', '数量')} name="quantity" inputMode="decimal" required />
            <Input label={t('Price', '价格')} name="price" inputMode="decimal" required />
            <Input label={t('Counterparty (optional)', '对手方（可选）')} name="counterparty" />
          </Form>
        </div>
      </Panel>
      {answer && <Answer {...answer} />}
    </>
  );
}
