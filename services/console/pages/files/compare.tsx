import { useState } from 'react';
import type { ComparedDay, Comparison } from '../../../../contracts/reports/comparison';
import { call, withQuery } from '../../api/client';
import { SIDES } from '../../api/paths';
import { t, term } from '../../text/language';
import { FileDrop, Progress } from '../../ui/file-drop';
import { Check, type Entered, Form } from '../../ui/forms';
import { Panel } from '../../ui/layout';
import { Notice } from '../../ui/states';
import { Badge } from '../../ui/values';
import { Findings } from '../day/findings';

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
          {day.measure}
        </p>
      )}
      {day.doubts.map(({ book, message }) => (
        <Notice key={book + message} tone="bad">
          <b>{t(`Doubt about the ${book}'s file`, `${term(book)}文件存疑`)}</b> {message}
        </Notice>
      ))}
      {day.assumptions.map((text) => (
        <Notice key={text}>
          <b>{t('Assumed', '假定')}</b> {text}
        </Notice>
      ))}
      <Findings report={day} linked={false} />
    </>
  );
}

export function Compare() {
  const [share, setShare] = useState<number>();
  const [result, setResult] = useState<Comparison>();
  const run = async (entered: Entered, form: HTMLFormElement) => {
    setResult(undefined);
    const path = withQuery('/v1/comparisons', { same: entered('same') });
    setResult(
      await call<Comparison>('POST', path, new FormData(form), { onProgress: setShare }).finally(() =>
        setShare(undefined),
      ),
    );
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
                  label={t(`The ${side}'s valuation table or statement`, `${term(side)}估值表或对账单`)}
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
      {result?.unpaired.map((item) => (
        <Notice key={JSON.stringify(item)} tone="bad">
          <b>
            {t('Not compared', '未比对')}: {item.files.join(', ')}
          </b>{' '}
          {item.reason}
        </Notice>
      ))}
      {result?.days.map((day) => (
        <Compared key={`${day.kind} ${day.fund} ${day.date}`} day={day} />
      ))}
    </>
  );
}
