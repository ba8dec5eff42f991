import type { AlertNotice } from '../../../../contracts/api/alerts';
import { sha256 } from '../../../../shared/base/digest';
import { DELIVERED, failure, rejected, retry, statusText } from './answers';
import { cut, jsonBytes } from './fit';
import { inert } from './inert';
import { facts, headline, linkOf } from './message';
import type { Protocol } from './protocol';

/** Events API v2. */
export const pagerduty: Protocol<'pagerduty'> = {
  // About 120 a minute for each key.
  pacing: { minIntervalMs: 600 },

  post({ url, routingKey }, notice) {
    // An id can be longer than the 255 characters of a key.
    const identity = { routing_key: routingKey, dedup_key: `twinbook-${sha256(notice.id)}` };
    const event = notice.status === 'firing' ? trigger(notice) : { event_action: 'resolve' };
    return { url, body: JSON.stringify({ ...identity, ...event }) };
  },

  read({ status }) {
    if (status === 202) return DELIVERED;
    if (status === 400) return rejected('HTTP 400: the event was refused; check routingKey');
    return status === 429 ? retry(statusText(status), 30_000) : failure(status);
  },
};

function trigger(notice: AlertNotice) {
  const link = linkOf(notice);
  return {
    event_action: 'trigger',
    payload: {
      summary: cut(headline(notice), 1024),
      source: 'twinbook',
      severity: notice.severity,
      timestamp: notice.changedAt,
      class: notice.reasons[0],
      custom_details: { alert: cut(inert(notice.id), 1024), facts: facts(notice, 64_000, jsonBytes) },
    },
    links: link ? [{ href: link, text: 'Open in Twinbook' }] : [],
  };
}
