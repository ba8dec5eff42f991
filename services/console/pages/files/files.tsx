import { Link, useParams } from 'react-router';
import type { FundStatus } from '../../../../contracts/reports/fund-views';
import { withQuery } from '../../api/client';
import { usePages } from '../../api/queries';
import { t } from '../../text/language';
import { TextFilter, useFilters } from '../../ui/filters';
import { Heading, Panel, Tabs } from '../../ui/layout';
import { Paged, Table } from '../../ui/table';
import { Compare } from './compare';
import { FundFiles } from './uploads';

function OfFund() {
  const { values, bind } = useFilters('fund');
  const pages = usePages<FundStatus>('/v1/funds', { search: values.fund });
  const shown = (funds: FundStatus[]) => {
    const named = funds.find(({ fund }) => fund === values.fund);
    if (named) return <FundFiles {...named} key={named.fund} />;
    const link = ({ fund, name }: FundStatus) => (
      <Link to={withQuery('/files/fund', { fund })}>
        {fund} {name}
      </Link>
    );
    return (
      <Panel>
        <Table rows={funds} columns={[[t('Choose a fund', '请选择基金'), link]]} />
      </Panel>
    );
  };
  return (
    <>
      <div className="filters">
        <TextFilter label={t('Find a fund', '查找基金')} {...bind('fund')} />
      </div>
      <Paged pages={pages}>{shown}</Paged>
    </>
  );
}

export const Files = () => (
  <>
    <Heading title={t('Files', '文件')} />
    <Tabs
      tabs={[
        ['/files', t('Compare two files', '比对两个文件')],
        ['/files/fund', t('Uploads and downloads', '上传与下载')],
      ]}
    />
    {useParams().tab === 'fund' ? <OfFund /> : <Compare />}
  </>
);
