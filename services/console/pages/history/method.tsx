import type { FundMethod } from '../../../../contracts/terms/methods';
import { at } from '../../api/client';
import { useGet } from '../../api/queries';
import { AskApproval } from '../../parts/ask-approval';
import { MethodCorrections } from '../../parts/method-corrections';
import { t } from '../../text/language';
import { Input } from '../../ui/forms';
import { Failure, Notice } from '../../ui/states';

/** The fund's accounting method, and the way to a newer one. */
export function MethodNote({ fund }: { fund: string }) {
  const { data, error } = useGet<FundMethod>(at`/v1/funds/${fund}/method`);
  if (!data) return <Failure error={error} />;
  const steps = data.history.map(({ method, from }) =>
    from ? t(`${method} from ${from}`, `${method}（自 ${from} 起）`) : method,
  );
  const line = t(`Accounting method: ${steps.join(', then ')}`, `核算方法：${steps.join(' → ')}`);
  const newest = data.newer.at(-1);
  if (!newest) return <p className="quiet">{line}</p>;
  const corrections = data.newer.map((each) => <MethodCorrections key={each.method} {...each} />);
  return (
    <Notice>
      <strong>
        {line}
        {t('. There is a newer one.', '。已有更新的核算方法。')}
      </strong>
      {corrections}
      <div>
        <AskApproval
          fund={fund}
          label={t(`Move to method ${newest.method}`, `改用核算方法 ${newest.method}`)}
          change={(entered) => ({ kind: 'move-method', method: newest.method, from: entered('from') })}
        >
          {corrections}
          <Input label={t('From', '起始日')} name="from" type="date" required />
          <p className="quiet">
            {t(
              'Earlier days keep their method for good. Days from this date that are closed already are closed again.',
              '此前的估值日始终沿用原方法；自该日起已日终的估值日将按新方法重新计算。',
            )}
          </p>
        </AskApproval>
      </div>
    </Notice>
  );
}
