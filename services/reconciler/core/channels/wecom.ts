import { byCode, rejected, retry } from './answers';
import { utf8Bytes } from './fit';
import { plainMessage } from './message';
import type { Protocol } from './protocol';

const TEXT_BYTES = 2048;
const CODES = new Map([
  [-1, retry('WeCom is busy')],
  [45009, retry('over the rate limit', 60_000)],
  [45033, retry('too many calls at once')],
  [93000, rejected("the URL's key is wrong, or the robot has left the group")],
]);

/** A group robot. It has no signature: the key in the URL is the secret. */
export const wecom: Protocol<'wecom'> = {
  // 20 a minute.
  pacing: { minIntervalMs: 3200 },

  post: ({ url }, notice) => ({
    url,
    body: JSON.stringify({ msgtype: 'text', text: { content: plainMessage(notice, TEXT_BYTES, utf8Bytes) } }),
  }),

  read: (answer) => byCode(answer, 'errcode', CODES),
};
