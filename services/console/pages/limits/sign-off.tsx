import { Link } from 'react-router';
import type { LimitResult, SignOff } from '../../../../contracts/duties/limit-results';
import { titleOf } from '../../../../contracts/wording/limits';
import { AskApproval } from '../../parts/ask-approval';
import { labels, language, t } from '../../text/language';
import { Check, Select } from '../../ui/forms';

const outcomeLabel = labels<SignOff['outcome']>({ met: ['Met', '符合'], breached: ['Breached', '违规'] });

export const LastSignOff = ({ signOff }: LimitResult) => (
  <div className="quiet">
    {signOff ? (
      <Link to={`/approvals/${signOff.approval}`}>
        {t('Signed off for ', '已签认：')}
        {[signOff.date, outcomeLabel(signOff.outcome), signOff.by.join(', ')].join(' · ')}
      </Link>
    ) : (
      t('Never signed off', '尚未签认')
    )}
  </div>
);

export function AskSignOff({ fund, date, results }: { fund: string; date: string; results: LimitResult[] }) {
  const manual = results.filter(({ shape }) => shape === 'manual');
  if (manual.length === 0) return null;
  return (
    <AskApproval
      fund={fund}
      label={t('Sign off manual checks', '签认人工核查')}
      change={(entered) => ({
        kind: 'sign-off',
        date,
        limits: manual.map(({ limit }) => limit).filter((limit) => entered(`limit ${limit}`)),
        outcome: entered('outcome'),
      })}
    >
      {manual.map((result) => (
        <Check key={result.limit} label={titleOf(result, language())} name={`limit ${result.limit}`} />
      ))}
      <Select
        label={t(`At the close of ${date}`, `${date} 日终结论`)}
        name="outcome"
        options={outcomeLabel.options()}
      />
    </AskApproval>
  );
}
