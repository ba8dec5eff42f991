import { Component, type ReactNode, useEffect } from 'react';
import { NavLink, useLocation, useNavigationType } from 'react-router';
import type { Overview } from '../../../contracts/reports/fund-views';
import { useLive } from '../api/live';
import { useGet } from '../api/queries';
import { signOut, useUser } from '../api/session';
import { roleLabel } from '../text/labels';
import { t } from '../text/language';
import { ActionButton } from '../ui/forms';
import { Failure } from '../ui/states';
import { Badge, Moment, useNow } from '../ui/values';
import { Brand, LanguageSwitch } from './brand';

/** Catches an error in one page, so that the user can still go to the others. */
class ErrorBoundary extends Component<{ children: ReactNode }, { error?: Error }> {
  override state: { error?: Error } = {};
  static getDerivedStateFromError = (error: Error) => ({ error });

  override render() {
    const { error } = this.state;
    return error ? <Failure error={error} retry={() => this.setState({ error: undefined })} /> : this.props.children;
  }
}

const Clock = () => <Moment at={useNow()} />;

export function Frame({ unreachable, children }: { unreachable: boolean; children: ReactNode }) {
  const user = useUser();
  const stream = useLive();
  const { pathname } = useLocation();
  const wentBack = useNavigationType() === 'POP';
  const { waitingApprovals: waiting, inbox } = useGet<Overview>('/v1/overview').data ?? {};
  const lost = unreachable || stream === 'lost';
  useEffect(() => {
    if (!wentBack) scrollTo(0, 0);
  }, [pathname]);

  return (
    <>
      <header className="bar">
        <a className="skip" href="#view">
          {t('Skip to the content', '跳到正文')}
        </a>
        <Brand />
        <nav aria-label={t('Views', '主导航')}>
          <NavLink to="/" end>
            {t('Today', '今日')}
          </NavLink>
          <NavLink to="/inbox">
            {t('Inbox', '收件箱')} {inbox?.waiting ? <span className="count">{inbox.waiting}</span> : null}
          </NavLink>
          <NavLink to="/breaks?root=true">{t('Breaks', '差异')}</NavLink>
          <NavLink to="/limits">{t('Limits', '投资监督')}</NavLink>
          <NavLink to="/approvals">
            {t('Approvals', '复核')} {waiting ? <span className="count">{waiting}</span> : null}
          </NavLink>
          <NavLink to="/payments">{t('Payments', '划款')}</NavLink>
          <NavLink to="/files">{t('Files', '文件')}</NavLink>
          <NavLink to="/admin">{t('Administration', '管理')}</NavLink>
        </nav>
        <div className="actions">
          <Clock />
          {lost && <Badge tone="bad">{t('Offline', '已断开')}</Badge>}
          {!lost && stream === 'live' && <Badge tone="good">{t('Live', '实时')}</Badge>}
          <span title={roleLabel(user.role)}>{user.name}</span>
          <LanguageSwitch />
          <ActionButton label={t('Sign out', '退出')} run={signOut} />
        </div>
        {lost && (
          <div className="lost" role="alert">
            {t(
              'The connection is lost. What you see may be out of date. Reconnecting…',
              '连接已断开，当前内容可能已过时。正在重新连接…',
            )}
          </div>
        )}
      </header>
      <main id="view" tabIndex={-1}>
        <ErrorBoundary key={pathname.split('/', 5).join()}>{children}</ErrorBoundary>
      </main>
    </>
  );
}
