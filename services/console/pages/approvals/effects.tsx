import { useQuery } from '@tanstack/react-query';
import { partsOf } from '../../../../contracts/books/correction-parts';
import type { Approval, Change } from '../../../../contracts/casework/approvals';
import type { Preview } from '../../../../contracts/casework/proposals';
import type { Upload } from '../../../../contracts/reports/uploads';
import type { FundMethod } from '../../../../contracts/terms/methods';
import { ApiError, at, call } from '../../api/client';
import { useGet } from '../../api/queries';
import { MethodCorrections } from '../../parts/method-corrections';
import { NavEffect } from '../../parts/nav-effect';
import { MayRestate } from '../../parts/restating';
import { t } from '../../text/language';
import { Panel } from '../../ui/layout';
import { Loaded, Notice } from '../../ui/states';

type Previewable = Extract<Change, { kind: 'correction' | 'agree-price' }>;

function previewOf(fund: string, change: Previewable) {
  if (change.kind === 'correction') {
    const { kind: _, reason: __, ...correction } = change;
    return correction;
  }
  const { security, price, from: date, until } = change;
  const event = {
    id: 'agreed',
    type: 'prices.published',
    fund,
    date,
    prices: { [security]: price },
    source: 'agreed',
    until,
  };
  return { book: 'both' as const, events: [event] };
}

function ChangePreview({ id, fund, change }: { id: number; fund: string; change: Previewable }) {
  const body = previewOf(fund, change);
  const path = at`/v1/funds/${fund}/previews`;
  const preview = useQuery({
    queryKey: [path, body],
    // Once it is approved, the book holds these events, and there is nothing to preview.
    queryFn: async () =>
      (await call<Approval>('GET', `/v1/approvals/${id}`)).status === 'waiting'
        ? call<Preview>('POST', path, body)
        : { days: [] },
    meta: { fund },
  });
  if (preview.error instanceof ApiError && preview.error.problem?.code === 'no-preview') {
    return (
      <Notice>
        {t(
          'There is no preview: a book is restating, or no longer holds what this corrects. In that case, reject it and ask again.',
          '无法预览：账簿正在重算，或所更正的记录已不在账簿中。若属后者，请驳回并重新提交申请。',
        )}
        <small lang="en">{preview.error.message}</small>
      </Notice>
    );
  }
  return (
    <Loaded query={preview}>{(data) => <NavEffect preview={data} book={partsOf(body)[0]?.book ?? 'manager'} />}</Loaded>
  );
}

function UploadEffect({ fund, upload }: { fund: string; upload: number }) {
  const query = useGet<Upload>(at`/v1/funds/${fund}/uploads/${upload}`);
  return <Loaded query={query}>{({ preview }) => <MayRestate fund={fund} from={preview.from} />}</Loaded>;
}

function MethodMoveEffect({ fund, method, from }: { fund: string; method: number; from: string }) {
  const query = useGet<FundMethod>(at`/v1/funds/${fund}/method`);
  return (
    <Panel title={t('Effect on NAV', '对净值的影响')}>
      <div className="padded">
        <Loaded query={query}>
          {({ newer }) =>
            newer
              .filter((each) => each.method <= method)
              .map((each) => <MethodCorrections key={each.method} {...each} />)
          }
        </Loaded>
      </div>
      <MayRestate fund={fund} from={from} />
    </Panel>
  );
}

/** What approving a request would do to the NAV, and to days that are published. */
export function Effects({ id, fund, change }: Approval) {
  switch (change.kind) {
    case 'correction':
    case 'agree-price':
      return (
        <Panel title={t('Effect on NAV', '对净值的影响')}>
          <ChangePreview id={id} fund={fund} change={change} />
        </Panel>
      );
    case 'move-method':
      return <MethodMoveEffect fund={fund} {...change} />;
    case 'end-agreed-price':
      return <MayRestate fund={fund} from={change.from} />;
    case 'terms':
      return <MayRestate fund={fund} from={change.versions.map(({ effectiveFrom = '' }) => effectiveFrom).sort()[0]} />;
    case 'upload':
      return change.book === 'manager' && <UploadEffect fund={fund} upload={change.upload} />;
    default:
      return null;
  }
}
