import { useEffect } from 'react';
import { Route, Routes } from 'react-router';
import { UserContext, useSession } from '../api/session';
import { Administration } from '../pages/admin/administration';
import { ApprovalPage, Approvals } from '../pages/approvals/approvals';
import { BreakPage } from '../pages/breaks/break-page';
import { CorrectTogether } from '../pages/breaks/correct-together';
import { Queue } from '../pages/breaks/queue';
import { AccountPage } from '../pages/day/account-page';
import { DayPage } from '../pages/day/day-page';
import { EventPage } from '../pages/day/event-page';
import { Files } from '../pages/files/files';
import { History } from '../pages/history/history';
import { LotEstimatePage } from '../pages/holders/lot-estimate';
import { RegisterPage } from '../pages/holders/register-page';
import { Registers } from '../pages/holders/registers';
import { Inbox } from '../pages/inbox/inbox';
import { BreachPage } from '../pages/limits/breach-page';
import { FundLimits } from '../pages/limits/fund-limits';
import { Supervision } from '../pages/limits/supervision';
import { InstructionPage } from '../pages/payments/instruction-page';
import { Payments } from '../pages/payments/payments';
import { FeesPage } from '../pages/periods/fees-page';
import { PeriodPage } from '../pages/periods/period-page';
import { PeriodsPage } from '../pages/periods/periods-page';
import { Today } from '../pages/today/today';
import { AgreedPrices } from '../pages/valuation/agreed-prices';
import { DistributionsPage } from '../pages/valuation/distributions';
import { Tails } from '../pages/valuation/tails';
import { t, useLanguage } from '../text/language';
import { Heading } from '../ui/layout';
import { Empty, Failure, Loading } from '../ui/states';
import { Frame } from './frame';
import { SignIn } from './sign-in';

const NotFound = () => (
  <>
    <Heading title={t('No such page', '页面不存在')} />
    <Empty>{t('Check the address, or choose a view above.', '请检查地址，或从上方选择页面。')}</Empty>
  </>
);

export function App() {
  const language = useLanguage();
  const { data, error, refetch } = useSession();
  useEffect(() => {
    document.documentElement.lang = language === 'zh' ? 'zh-CN' : 'en';
  }, [language]);

  if (!data) return <main>{error ? <Failure error={error} retry={() => refetch()} /> : <Loading />}</main>;
  if (!data.user) return <SignIn />;
  return (
    <UserContext value={data.user}>
      <Frame key={data.user.name} unreachable={error !== null}>
        <Routes>
          <Route index element={<Today />} />
          <Route path="funds/:fund" element={<History />} />
          <Route path="funds/:fund/days/:date/:tab?" element={<DayPage />} />
          <Route path="funds/:fund/days/:date/accounts/:code" element={<AccountPage />} />
          <Route path="funds/:fund/events/:side" element={<EventPage />} />
          <Route path="funds/:fund/registers" element={<Registers />} />
          <Route path="funds/:fund/registers/:date" element={<RegisterPage />} />
          <Route path="funds/:fund/lot-estimate" element={<LotEstimatePage />} />
          <Route path="funds/:fund/agreed-prices" element={<AgreedPrices />} />
          <Route path="funds/:fund/tail-differences" element={<Tails />} />
          <Route path="funds/:fund/distributions" element={<DistributionsPage />} />
          <Route path="funds/:fund/fees" element={<FeesPage />} />
          <Route path="funds/:fund/periods" element={<PeriodsPage />} />
          <Route path="funds/:fund/periods/:period" element={<PeriodPage />} />
          <Route path="funds/:fund/correct" element={<CorrectTogether />} />
          <Route path="breaks" element={<Queue />} />
          <Route path="breaks/:id" element={<BreakPage />} />
          <Route path="limits" element={<Supervision />} />
          <Route path="funds/:fund/limits/:tab?" element={<FundLimits />} />
          <Route path="breaches/:id" element={<BreachPage />} />
          <Route path="approvals" element={<Approvals />} />
          <Route path="approvals/:id" element={<ApprovalPage />} />
          <Route path="payments/:tab?" element={<Payments />} />
          <Route path="funds/:fund/instruction" element={<InstructionPage />} />
          <Route path="inbox/:tab?" element={<Inbox />} />
          <Route path="files/:tab?" element={<Files />} />
          <Route path="admin/:tab?" element={<Administration />} />
          <Route path="*" element={<NotFound />} />
        </Routes>
      </Frame>
    </UserContext>
  );
}
