import { type AlertNotice, SEVERITIES, type Severity } from '../../../../contracts/api/alerts';
import type { ChannelOf } from '../../../../contracts/api/channels';
import { instant } from '../../../../shared/base/zone';
import { DELIVERED, failure } from './answers';
import { cut } from './fit';
import { facts, headline, linkOf } from './message';
import type { Protocol } from './protocol';

const PATH = '/api/v2/alerts';
// Far above the repeat, so that a restart of Twinbook does not read as a resolution.
const LIFE_MS = 3_600_000;
// An end in Alertmanager's future would fire, so ends allow for its clock being behind ours.
const SKEW_MS = 300_000;

export const alertmanager: Protocol<'alertmanager'> = {
  // It keeps alerts only in memory, so the repeat also bounds how long its own restart hides one.
  pacing: { minIntervalMs: 0, repeatEveryMs: 60_000 },

  post(channel, notice, { nowMs }) {
    const url = new URL(channel.url);
    const base = url.pathname.replace(/\/+$/, '');
    url.pathname = base.endsWith(PATH) ? base : base + PATH;
    // An ended alert that came first could flush a new group, and the page would wait a whole group_interval.
    const severities = new Set([notice.severity, ...SEVERITIES]);
    const alerts = [...severities].map((severity) => alertAt(severity, notice, nowMs));
    return { url: url.href, headers: authorization(channel), body: JSON.stringify(alerts) };
  },

  read: ({ status, body }) => (status === 200 && !body.trim() ? DELIVERED : failure(status)),
};

/** Labels are an alert's identity. Severity is the only one that changes, so its other values are sent as ended. */
function alertAt(severity: Severity, notice: AlertNotice, nowMs: number) {
  const isCurrent = severity === notice.severity;
  const ownEndMs = notice.status === 'firing' ? nowMs + LIFE_MS : Math.min(Date.parse(notice.changedAt), nowMs);
  const endMs = isCurrent ? ownEndMs : nowMs - SKEW_MS;
  return {
    labels: { alertname: 'Twinbook', alert_id: notice.id.toWellFormed(), severity },
    annotations: isCurrent
      ? { summary: cut(headline(notice), 1024), description: facts(notice, 8000) }
      : { summary: `Not at severity ${severity}; see the ${notice.severity} alert with this alert_id` },
    startsAt: instant(Math.min(Date.parse(notice.startedAt), nowMs, endMs)),
    endsAt: instant(endMs),
    generatorURL: linkOf(notice),
  };
}

function authorization({ token, basicAuth }: ChannelOf<'alertmanager'>): Record<string, string> {
  if (token) return { authorization: `Bearer ${token}` };
  return basicAuth ? { authorization: `Basic ${Buffer.from(basicAuth).toString('base64')}` } : {};
}
