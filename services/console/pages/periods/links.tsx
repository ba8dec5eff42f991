import { Link } from 'react-router';
import { feesPage, periodsPage } from '../../api/paths';
import { t } from '../../text/language';

export const PeriodLinks = ({ fund }: { fund: string }) => (
  <>
    <Link to={feesPage(fund)}>{t('Fees', '费用支付')}</Link>
    <Link to={periodsPage(fund)}>{t('Statements', '财务报表')}</Link>
  </>
);
