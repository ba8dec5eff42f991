import { useState } from 'react';
import { useNavigate } from 'react-router';
import type { RegisterDay } from '../../../../contracts/duties/register';
import { call, withQuery } from '../../api/client';
import { registerPage } from '../../api/paths';
import { t } from '../../text/language';
import { FileDrop, fileIn, Progress } from '../../ui/file-drop';
import { type Entered, Input, Prompt, Select } from '../../ui/forms';
import { Folded } from '../../ui/layout';
import { occasionLabel } from './register-labels';

const CALLED = ['request', 'meeting', 'offer-end', 'inception', 'termination'];

const readingOptions = (): [name: string, label: string][] => [
  ['nameColumn', t("Header of the holder's name", '持有人名称的列名')],
  ['unitsColumn', t('Header of the units', '持有份额的列名')],
  ['idNumberColumn', t('Header of the identity number', '证件号码的列名')],
  ['accountColumn', t('Header of the account', '基金账号的列名')],
  ['classColumn', t('Header of the class', '份额类别的列名')],
  ['classes', t('Its names for classes, as 000001:A,000002:C', '类别对照，如 000001:A,000002:C')],
  ['sheet', t('Sheet', '工作表')],
];

export function SendRegister({ fund, date }: { fund: string; date?: string }) {
  const navigate = useNavigate();
  const [share, onProgress] = useState<number>();
  const run = async (entered: Entered, form: HTMLFormElement) => {
    const options = Object.fromEntries(readingOptions().map(([name]) => [name, entered(name)]));
    const path = withQuery(`/v1${registerPage({ fund, date: entered('date') })}`, options);
    const sent = call<RegisterDay>('POST', path, fileIn(form, 'file'), { onProgress });
    await navigate(registerPage(await sent.finally(() => onProgress(undefined))));
  };
  return (
    <Prompt primary label={t('Send a register', '上传名册')} run={run}>
      <Input label={t('As at', '名册日期')} name="date" type="date" defaultValue={date} required />
      <FileDrop label={t('CSV, workbook or JSON', 'CSV、工作簿或 JSON')} name="file" />
      <Folded label={t('If its layout is not recognised', '无法识别表头时')}>
        {readingOptions().map(([name, label]) => (
          <Input key={name} label={label} name={name} />
        ))}
      </Folded>
      <Progress share={share} />
    </Prompt>
  );
}

export function CallForRegister({ fund }: { fund: string }) {
  const run = (entered: Entered) =>
    call('POST', `/v1${registerPage({ fund, date: entered('date') })}/calls`, { occasion: entered('occasion') });
  return (
    <Prompt label={t('Call for a register', '要求提供名册')} run={run}>
      <Input label={t('As at', '名册日期')} name="date" type="date" required />
      <Select label={t('Occasion', '事由')} name="occasion" options={CALLED.map((id) => [id, occasionLabel(id)])} />
    </Prompt>
  );
}
