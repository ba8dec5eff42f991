import { createHmac } from 'node:crypto';
import { byCode, rejected, retry } from './answers';
import { cut, jsonBytes } from './fit';
import { facts, headline, linkOf } from './message';
import type { Protocol } from './protocol';

// The whole request may be 20 KB; this leaves room for the title, the link and the signature.
const FACTS_BYTES = 16_000;
const CODES = new Map([
  [11232, retry('over the rate limit, or Feishu is busy', 60_000)],
  [9499, rejected('the request was refused')],
  [19001, rejected("the URL's token is unknown")],
  [19021, rejected("check the secret and this host's clock")],
  [19022, rejected("this host is not among the robot's allowed addresses")],
  [19024, rejected("the robot's keywords must include Twinbook")],
]);

/** A custom bot. In a rich-text message, links and mentions are elements apart from the text. */
export const feishu: Protocol<'feishu'> = {
  // 100 a minute, and 5 a second.
  pacing: { minIntervalMs: 700 },

  post({ url, secret }, notice, { nowMs }) {
    const text = facts(notice, FACTS_BYTES, jsonBytes) || '-';
    const href = linkOf(notice);
    const content = [[{ tag: 'text', text }], ...(href ? [[{ tag: 'a', text: 'Open in Twinbook', href }]] : [])];
    const post = { zh_cn: { title: cut(headline(notice), 500, jsonBytes), content } };
    return { url, body: JSON.stringify({ ...(secret && signed(secret, nowMs)), msg_type: 'post', content: { post } }) };
  },

  read: (answer) => byCode(answer, 'code', CODES),
};

/** Unlike DingTalk's, this takes seconds, and the joined text is the key to an empty message. */
function signed(secret: string, nowMs: number) {
  const timestamp = String(Math.floor(nowMs / 1000));
  return { timestamp, sign: createHmac('sha256', `${timestamp}\n${secret}`).digest('base64') };
}
