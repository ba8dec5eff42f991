import type { AlertNotice } from '../../../../contracts/api/alerts';
import type { Channel, ChannelKind, ChannelOf } from '../../../../contracts/api/channels';
import { alertmanager } from './alertmanager';
import { rejected, retry } from './answers';
import { dingtalk } from './dingtalk';
import { feishu } from './feishu';
import { pagerduty } from './pagerduty';
import type { Attempt, Delivery, Pacing, Post, Protocol } from './protocol';
import { slack } from './slack';
import { webhook } from './webhook';
import { wecom } from './wecom';

const PROTOCOLS: { [K in ChannelKind]: Protocol<K> } = {
  webhook,
  alertmanager,
  pagerduty,
  slack,
  dingtalk,
  wecom,
  feishu,
};

const TIMEOUT_MS = 15_000;
const ANSWER_BYTES = 16 * 1024;
// A receiver that asks for a day's pause must not silence on-call for a day.
const LONGEST_PAUSE_MS = 3_600_000;

export const pacing = (channel: Channel): Pacing => PROTOCOLS[channel.kind].pacing;

/** Makes one attempt. It never throws. */
export async function deliver(channel: Channel, notice: AlertNotice, attempt: Attempt): Promise<Delivery> {
  const { timeoutMs = TIMEOUT_MS } = attempt;
  let request: Request;
  let signal: AbortSignal;
  try {
    request = requestOf(postOf(channel.kind, channel, notice, attempt));
    signal = AbortSignal.timeout(timeoutMs);
  } catch {
    return rejected('no request can be made from this channel and notice');
  }
  try {
    const response = await fetch(request, { signal, redirect: 'manual' });
    const delivery = PROTOCOLS[channel.kind].read({ status: response.status, body: await startOf(response) });
    if (delivery.outcome !== 'retry') return delivery;
    return retry(delivery.reason, pauseAskedIn(response.headers) ?? delivery.retryAfterMs);
  } catch (error) {
    return retry(signal.aborted ? `no answer within ${timeoutMs} ms` : `the connection failed${causeOf(error)}`);
  }
}

const postOf = <K extends ChannelKind>(kind: K, channel: ChannelOf<K>, notice: AlertNotice, attempt: Attempt) =>
  PROTOCOLS[kind].post(channel, notice, attempt);

const requestOf = ({ url, headers, body }: Post) =>
  new Request(url, {
    method: 'POST',
    headers: { 'content-type': 'application/json; charset=utf-8', 'user-agent': 'Twinbook', ...headers },
    body,
  });

async function startOf(response: Response): Promise<string> {
  const chunks: Uint8Array[] = [];
  let bytes = 0;
  for await (const chunk of response.body ?? []) {
    chunks.push(chunk);
    bytes += chunk.length;
    if (bytes >= ANSWER_BYTES) break;
  }
  return Buffer.concat(chunks).toString('utf8', 0, ANSWER_BYTES);
}

/** Retry-After is seconds or a date. A date is on the receiver's clock, so it is measured from the receiver's. */
function pauseAskedIn(headers: Headers): number | undefined {
  const asked = headers.get('retry-after') ?? '';
  const answeredMs = Date.parse(headers.get('date') ?? '') || Date.now();
  const pauseMs = /^\d+(\.\d+)?$/.test(asked) ? Math.ceil(Number(asked) * 1000) : Date.parse(asked) - answeredMs;
  return pauseMs > 0 ? Math.min(pauseMs, LONGEST_PAUSE_MS) : undefined;
}

/** Only the code, as the message names the host. */
function causeOf(error: unknown): string {
  const code = (error as { cause?: { code?: unknown } } | undefined)?.cause?.code;
  return typeof code === 'string' && /^[A-Z0-9_]+$/.test(code) ? ` (${code})` : '';
}
