import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { distributionsPage, fundPage, pricesPage, tailsPage } from '../../api/paths';
import { t } from '../../text/language';
import { Heading, Tabs } from '../../ui/layout';

export const ValuationLinks = ({ fund }: { fund: string }) => (
  <>
    <Link to={pricesPage(fund)}>{t('Agreed prices and tails', '协商价格与尾差')}</Link>
    <Link to={distributionsPage(fund)}>{t('Distributions', '收益分配')}</Link>
  </>
);

export const ValuationHeading = ({ fund, children }: { fund: string; children: ReactNode }) => (
  <>
    <Heading title={t('Agreed prices and tails', '协商价格与尾差')} above={<Link to={fundPage(fund)}>{fund}</Link>}>
      {children}
    </Heading>
    <Tabs
      tabs={[
        [pricesPage(fund), t('Agreed prices', '协商价格')],
        [tailsPage(fund), t('Tail differences', '尾差')],
      ]}
    />
  </>
);
