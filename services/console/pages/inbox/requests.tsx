import type { Change } from '../../../../contracts/casework/approvals';
import type { InboxFile } from '../../../../contracts/inbox/inbox';
import type { FundStatus } from '../../../../contracts/reports/fund-views';
import { at } from '../../api/client';
import { useGet } from '../../api/queries';
import { MayRestate } from '../../parts/restating';
import { t, term } from '../../text/language';
import { Facts } from '../../ui/layout';
import { Loaded } from '../../ui/states';
import { Table } from '../../ui/table';
import { fileColumns } from './file-table';
import { optionLabel, problemsOf } from './labels';
import { readingLabel } from './place';

/** A request to place a file by hand: what was said of the file, and the file with the cause that this overrules. */
export function PlacingAsked({ book, file, placing }: Extract<Change, { kind: 'inbox-file' }>) {
  const query = useGet<InboxFile>(`/v1/inbox/files/${file}`);
  const {
    fund,
    date,
    use,
    remember,
    accept,
    cashAccount,
    dateOrder,
    decimalMark,
    side: _side,
    reason: _reason,
    ...others
  } = placing;
  const name = useGet<FundStatus>(fund && at`/v1/funds/${fund}`).data?.name;
  const accepted = accept?.split(',').map((code) => problemsOf(query.data ?? {}, code));
  const [into, from] = [fund ?? query.data?.fund, date ?? query.data?.date];
  return (
    <>
      <Facts
        facts={[
          [t('Placed in', '入账基金'), fund ? `${fund} ${name ?? ''}` : t('As the file says', '按文件内容识别')],
          [t('Date', '日期'), date],
          [t('Used as', '用途'), use && t('The book starts again from it', '以此表重新建账')],
          [t('Problems accepted', '接受的问题'), accepted?.join(t('; ', '；'))],
          [t('Later files', '以后的文件'), remember && t('The name is remembered', '记住该名称，自动入账')],
          [t('Cash account', '资金账户'), cashAccount],
          [optionLabel('--date-order'), dateOrder && readingLabel(dateOrder)],
          [optionLabel('--decimal-mark'), decimalMark && readingLabel(decimalMark)],
          ...Object.entries(others).map(([option, value]): [string, string] => [term(option), String(value)]),
        ]}
      />
      <Loaded query={query}>{(shown) => <Table rows={[shown]} columns={fileColumns(false)} />}</Loaded>
      {book === 'manager' && into && from && query.data?.approval && <MayRestate fund={into} from={from} />}
    </>
  );
}
