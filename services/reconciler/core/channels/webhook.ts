import { createHmac } from 'node:crypto';
import type { AlertNotice } from '../../../../contracts/api/alerts';
import { sha256 } from '../../../../shared/base/digest';
import { DELIVERED, isSuccess, rejected, retry, statusText } from './answers';
import { cut, jsonBytes, leading, utf8Bytes } from './fit';
import type { Protocol } from './protocol';

const PAYLOAD_BYTES = 20_000;
const LINE_BYTES = 2000;

/** Standard Webhooks 1.0, with symmetric signatures. */
export const webhook: Protocol<'webhook'> = {
  pacing: { minIntervalMs: 0 },

  post({ url, secret, previousSecret }, notice, { deliveryId, nowMs }) {
    // A full stop parts the id from the rest of what is signed, so the id may hold none.
    const id = /^[\w:-]{1,200}$/.test(deliveryId) ? deliveryId : sha256(deliveryId);
    const timestamp = String(Math.floor(nowMs / 1000));
    const body = payloadOf(notice);
    const signatures = [secret, previousSecret].flatMap((key) => (key ? sign(key, `${id}.${timestamp}.${body}`) : []));
    return {
      url,
      headers: { 'webhook-id': id, 'webhook-timestamp': timestamp, 'webhook-signature': signatures.join(' ') },
      body,
    };
  },

  read({ status }) {
    if (isSuccess(status)) return DELIVERED;
    return status === 410 ? rejected('HTTP 410: the receiver wants no more; remove it') : retry(statusText(status));
  },
};

function sign(secret: string, content: string): string {
  const key = Buffer.from(secret.slice('whsec_'.length), 'base64');
  return `v1,${createHmac('sha256', key).update(content).digest('base64')}`;
}

function payloadOf(notice: AlertNotice): string {
  const envelope = (data: AlertNotice) =>
    JSON.stringify({
      type: `alert.${notice.status}`,
      timestamp: notice.changedAt,
      data,
      omitted: { funds: notice.funds.length - data.funds.length, details: notice.details.length - data.details.length },
    });
  const whole = envelope(notice);
  if (utf8Bytes(whole) <= PAYLOAD_BYTES) return whole;
  const shorten = (line: string) => cut(line, LINE_BYTES, jsonBytes);
  const thin = { ...notice, title: shorten(notice.title), funds: [], details: [] };
  const roomBeside = (data: AlertNotice) => PAYLOAD_BYTES - utf8Bytes(envelope(data));
  const funds = leading(notice.funds, roomBeside(thin) / 2, jsonBytes, '"",'.length);
  const details = leading(notice.details.map(shorten), roomBeside({ ...thin, funds }), jsonBytes, '"",'.length);
  return envelope({ ...thin, funds, details });
}
