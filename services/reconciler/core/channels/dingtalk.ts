import { createHmac } from 'node:crypto';
import { byCode, rejected, retry } from './answers';
import { jsonBytes } from './fit';
import { plainMessage } from './message';
import type { Protocol } from './protocol';

// Its own limit is reported as 20,000 bytes, but is not documented.
const TEXT_BYTES = 4000;
const THROTTLED = retry('over the rate limit, which stops the robot for 10 minutes', 600_000);
const CODES = new Map([
  [-1, retry('DingTalk is busy')],
  [130101, THROTTLED],
  [410100, THROTTLED],
  [90030, rejected("the organisation's allowance of webhook calls is used up")],
  [310000, rejected("check the secret, this host's clock, and the robot's keywords and allowed addresses")],
  [400013, rejected('the group is disbanded')],
  [400101, rejected("the URL's access_token is unknown")],
  [400102, rejected('the robot is disabled')],
  [400106, rejected('the robot is not in the group')],
  [430101, rejected('the link is held to be unsafe')],
]);

/** A custom robot. A text message has no markup, and mentions only those listed beside it. */
export const dingtalk: Protocol<'dingtalk'> = {
  // 20 a minute.
  pacing: { minIntervalMs: 3200 },

  post({ url, secret }, notice, { nowMs }) {
    const target = new URL(url);
    if (secret) {
      const timestamp = String(Math.floor(nowMs));
      target.searchParams.set('timestamp', timestamp);
      target.searchParams.set('sign', createHmac('sha256', secret).update(`${timestamp}\n${secret}`).digest('base64'));
    }
    const content = plainMessage(notice, TEXT_BYTES, jsonBytes);
    return { url: target.href, body: JSON.stringify({ msgtype: 'text', text: { content }, at: { isAtAll: false } }) };
  },

  read: (answer) => byCode(answer, 'errcode', CODES),
};
