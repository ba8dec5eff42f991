import { useEffect, useState } from 'react';
import type { FundState } from '../../../contracts/reports/fund-views';
import type { Level } from '../../../contracts/reports/report';
import { serviceNow } from '../api/session';
import { grouped, isZero, minus, signed } from '../text/figures';
import { levelLabel, stateLabel } from '../text/labels';
import { t } from '../text/language';

export const None = () => <span className="quiet">—</span>;

export const Figure = ({ value }: { value?: string | null }) =>
  value == null ? <None /> : <span className="digits">{grouped(value)}</span>;

/** An amount, with its currency if that is not the fund's. */
export const Money = ({ amount, currency }: { amount?: string; currency?: string }) => (
  <>
    <Figure value={amount} />
    {amount && currency && ` ${currency}`}
  </>
);

export const Signed = ({ value }: { value?: string | null }) =>
  value == null ? <None /> : <span className={isZero(value) ? 'digits quiet' : 'digits'}>{signed(value)}</span>;

/** The manager's figure less the custodian's. A side that has none counts as zero. */
export function Gap({ manager, custodian }: { manager?: string | null; custodian?: string | null }) {
  const gap = minus(manager ?? '0', custodian ?? '0');
  return isZero(gap) ? <span className="quiet">=</span> : <mark className="digits">≠ {signed(gap)}</mark>;
}

export type Tone = 'good' | 'warn' | 'bad' | 'waiting' | 'plain';
const SIGNS: Record<Tone, string> = { good: '✓', warn: '▲', bad: '✕', waiting: '◐', plain: '○' };

/** A state, shown by a symbol and words as well as by its colour. */
export const Badge = ({ tone, children }: { tone: Tone; children: string }) => (
  <span className={`badge ${tone}`}>
    <span aria-hidden="true">{SIGNS[tone]}</span>
    {children}
  </span>
);

const STATE_TONES: Record<FundState, Tone> = {
  held: 'bad',
  'cannot-publish': 'bad',
  restated: 'bad',
  repeated: 'bad',
  pending: 'waiting',
  'manager-prevailed': 'bad',
  'breaks-open': 'warn',
  'no-day': 'plain',
  agreed: 'good',
};
export const StateBadge = ({ state }: { state: FundState }) => (
  <Badge tone={STATE_TONES[state]}>{stateLabel(state)}</Badge>
);

export const LevelBadge = ({ level }: { level: Level }) => (
  <Badge tone={level === 'agreed' ? 'good' : level === 'below-precision' ? 'warn' : 'bad'}>{levelLabel(level)}</Badge>
);

// Swedish writes dates as ISO 8601 does, which is how business dates are written too.
const CLOCK = new Intl.DateTimeFormat('sv', { dateStyle: 'short', timeStyle: 'short' });

/** A moment, in this computer's time zone. */
export const Moment = ({ at }: { at?: string | number }) => {
  if (at === undefined) return <None />;
  const moment = new Date(at);
  return (
    <time dateTime={moment.toISOString()} title={moment.toISOString()}>
      {CLOCK.format(moment)}
    </time>
  );
};

export function useNow(): number {
  const [, setTick] = useState(0);
  useEffect(() => {
    const timer = setInterval(() => setTick(Date.now()), 5000);
    return () => clearInterval(timer);
  }, []);
  return serviceNow();
}

function duration(minutes: number): string {
  const [days, hours] = [Math.floor(minutes / 1440), Math.floor(minutes / 60)];
  if (days > 1) return t(`${days} days`, `${days} 天`);
  return (hours > 0 ? t(`${hours} h `, `${hours} 小时 `) : '') + t(`${minutes % 60} min`, `${minutes % 60} 分钟`);
}

export function Countdown({ to }: { to: string }) {
  const leftMs = Date.parse(to) - useNow();
  const span = duration(Math.floor(Math.abs(leftMs) / 60_000));
  if (leftMs < 0) return <Badge tone="bad">{t(`${span} late`, `已超时 ${span}`)}</Badge>;
  return <Badge tone={leftMs < 30 * 60_000 ? 'warn' : 'waiting'}>{t(`${span} left`, `剩余 ${span}`)}</Badge>;
}
