import type { DayKey } from '../../api/paths';
import { AskApproval } from '../../parts/ask-approval';
import { causeLabel, changeLabel } from '../../text/labels';
import { t } from '../../text/language';
import { Input, Select } from '../../ui/forms';

export const AttributeError = ({ fund, date }: DayKey) => (
  <AskApproval
    fund={fund}
    label={changeLabel('attribute-error')}
    change={(entered) => ({
      kind: 'attribute-error',
      date,
      through: entered('through') === date ? undefined : entered('through'),
      cause: entered('cause'),
    })}
  >
    <Select label={t('Cause', '原因')} name="cause" options={causeLabel.options()} />
    <Input
      label={t(`For every restated day from ${date} through`, `适用于 ${date} 起至下列日期的各重述估值日`)}
      name="through"
      type="date"
      min={date}
      defaultValue={date}
      required
    />
  </AskApproval>
);
