import { useState } from 'react';
import { type ComparedDay, daysInOrder, type SummarisedComparison } from '../../../../contracts/reports/comparison';
import { explainUnpaired } from '../../../../contracts/wording/comparison';
import { explainFileMessage } from '../../../../contracts/wording/file-messages';
import { call, saveAnswer, withQuery } from '../../api/client';
import { SIDES } from '../../api/paths';
import { language, t, term } from '../../text/language';
import { FileDrop, Progress } from '../../ui/file-drop';
import { ActionButton, Check, type Entered, Form } from '../../ui/forms';
import { Folded, Panel } from '../../ui/layout';
import { Notice } from '../../ui/states';
import { Badge } from '../../ui/values';
import { Findings } from '../day/findings';
import { ComparisonSummary } from './comparison-summary';

const said = (message: string) => explainFileMessage(message, language());

function Compared({ day }: { day: ComparedDay }) {
  const agreed = day.outcome === 'agreed';
  return (
    <>
      <div className="heading">
        <h2>
          {day.fund} · {day.date}
        </h2>
        <Badge tone={agreed ? 'good' : 'bad'}>{agreed ? t('Agreed', '核对一致') : t('Not agreed', '核对不一致')}</Badge>
        <span className="quiet">{SIDES.flatMap((side) => day.files[side]).join(' ↔ ')}</span>
      </div>
      {day.kind !== 'valuation' && (
        <p className="padded">
          {t('The bridge explains: ', '差额分解的对象：')}
          {said(day.measure)}
        </p>
      )}
      {day.assumptions.map((text) => (
        <Notice key={text}>
          <b>{t('Assumed', '假定')}</b> {said(text)}
        </Notice>
      ))}
      <Findings report={day} linked={false} />
    </>
  );
}

/** The service keeps nothing of a comparison, so the same files are sent again for its workbook or its page. */
interface Sent {
  path: string;
  files: FormData;
  comparison: SummarisedComparison;
}

function Result({ path, files, comparison }: Sent) {
  const save = (format: string) => () =>
    saveAnswer(withQuery(path, { format, language: language() }), files, `${t('comparison', '核对结果')}.${format}`);
  const days = daysInOrder(comparison);
  const folded = days.length > 1 ? days.filter(({ outcome }) => outcome === 'agreed') : [];
  const shown = (day: ComparedDay) => <Compared key={`${day.kind} ${day.fund} ${day.date}`} day={day} />;
  return (
    <>
      <Panel
        title={t('Summary', '汇总')}
        tools={
          <>
            <ActionButton label={t('Workbook', '下载工作簿')} run={save('xlsx')} />
            <ActionButton label={t('Page to print', '下载打印页')} run={save('html')} />
          </>
        }
      >
        <ComparisonSummary comparison={comparison} />
      </Panel>
      {comparison.unpaired.map((item) => (
        <Notice key={JSON.stringify(item)} tone="bad">
          <b>{t('Not compared', '未比对')}</b> {explainUnpaired(item, language())}
        </Notice>
      ))}
      {days.filter((day) => !folded.includes(day)).map(shown)}
      {folded.length > 0 && (
        <Folded label={t(`Agreed pairs: ${folded.length}`, `核对一致的 ${folded.length} 对`)}>
          {folded.map(shown)}
        </Folded>
      )}
    </>
  );
}

export function Compare() {
  const [share, setShare] = useState<number>();
  const [result, setResult] = useState<Sent>();
  const run = async (entered: Entered, form: HTMLFormElement) => {
    setResult(undefined);
    const [path, files] = [withQuery('/v1/comparisons', { same: entered('same') }), new FormData(form)];
    const sending = call<SummarisedComparison>('POST', path, files, { onProgress: setShare });
    setResult({ path, files, comparison: await sending.finally(() => setShare(undefined)) });
  };
  return (
    <>
      <Panel>
        <div className="padded">
          <Form submit={t('Compare', '比对')} run={run}>
            <div className="halves">
              {SIDES.map((side) => (
                <FileDrop
                  key={side}
                  name={side}
                  multiple
                  label={t(`The ${side}'s valuation tables or statements`, `${term(side)}估值表或对账单`)}
                />
              ))}
            </div>
            <Check
              name="same"
              value="true"
              label={t('They are of one fund, whatever names they give', '两份文件属于同一基金（即使名称不同）')}
            />
            <Progress share={share} />
          </Form>
        </div>
      </Panel>
      {result && <Result {...result} />}
    </>
  );
}
