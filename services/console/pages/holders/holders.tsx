import { useMutation } from '@tanstack/react-query';
import type { Holder } from '../../../../contracts/duties/register';
import { call, withQuery } from '../../api/client';
import type { DayKey } from '../../api/paths';
import { registerPage } from '../../api/paths';
import { grouped, percent } from '../../text/figures';
import { t, term } from '../../text/language';
import { Input } from '../../ui/forms';
import { Panel } from '../../ui/layout';
import { Empty, Failure, Loading, Notice } from '../../ui/states';
import { type Column, Table } from '../../ui/table';
import { Badge, Figure } from '../../ui/values';

const PAGE_SIZE = 50;

type Answer = { items: Holder[]; nextCursor?: string | null; more?: boolean };

const columns = (): Column<Holder>[] => [
  ['#', ({ rank }) => rank, 'figure'],
  [t('Holder', '持有人'), ({ name }) => name, 'wide'],
  [t('Category', '投资者类别'), ({ category }) => category, 'tight'],
  [t('Identity number', '证件号码'), ({ idNumber }) => idNumber, 'tight'],
  [t('Accounts', '基金账号'), ({ accounts }) => accounts.map((each) => <div key={each}>{each}</div>), 'tight'],
  [
    t('By class', '分类别份额'),
    ({ classes }) => classes.map((each) => <div key={each.class}>{`${each.class}: ${grouped(each.units)}`}</div>),
    'figure',
  ],
  [term('units'), ({ units }) => <Figure value={units} />, 'figure'],
  [
    t('Share', '占比'),
    ({ share, large }) => (large ? <Badge tone="warn">{percent(share)}</Badge> : percent(share)),
    'figure',
  ],
];

/** Every read is audited, so holders are read only on a click: not on opening the page, and not on a live update. */
export function Holders({ day, version }: { day: DayKey; version: number }) {
  const path = `/v1${registerPage(day)}`;
  const read = useMutation({
    gcTime: 0,
    mutationFn: ({ text, cursor }: { text?: string; cursor?: string }) =>
      text
        ? call<Answer>('POST', `${path}/search`, { text, version })
        : call<Answer>('GET', withQuery(`${path}/holders`, { version, cursor, limit: PAGE_SIZE })),
  });
  const { items, nextCursor, more } = read.data ?? {};
  const tools = (
    <form
      className="actions"
      onSubmit={(event) => {
        event.preventDefault();
        read.mutate({ text: String(new FormData(event.currentTarget).get('text')).trim() });
      }}
    >
      <Input label={t('Name, identity number or account', '名称、证件号码或账号')} name="text" type="search" />
      <button type="submit" disabled={read.isPending}>
        {t('Show holders', '查看持有人')}
      </button>
      <a href={withQuery(`${path}/original`, { version })} download>
        {t('Download the original', '下载原文件')}
      </a>
    </form>
  );
  return (
    <Panel title={t('Holders', '持有人')} tools={tools}>
      <Failure error={read.error} />
      {read.isPending && <Loading />}
      {read.isIdle && <Empty>{t('Each read goes on the audit trail.', '每次查阅均记入审计记录。')}</Empty>}
      {more && <Notice>{t('Only the largest matches are shown.', '仅显示份额最大的部分结果。')}</Notice>}
      {items && <Table rows={items} columns={columns()} empty={t('There is no such holder.', '没有此持有人。')} />}
      {nextCursor && (
        <div className="pager">
          <button type="button" onClick={() => read.mutate({ cursor: nextCursor })}>
            {t('Next', '下一页')}
          </button>
        </div>
      )}
    </Panel>
  );
}
