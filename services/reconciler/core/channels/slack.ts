import { DELIVERED, failure, rejected } from './answers';
import { cut, type Measure } from './fit';
import { facts, headline, linkOf } from './message';
import type { Protocol } from './protocol';

const TEXT_CHARACTERS = 3000;
const ERRORS = [
  'action_prohibited',
  'channel_is_archived',
  'channel_not_found',
  'invalid_blocks',
  'invalid_payload',
  'invalid_token',
  'no_active_hooks',
  'no_service',
  'no_team',
  'posting_to_general_channel_denied',
  'team_disabled',
];

// Slack's other two control characters, < and >, are gone by now.
const escaped = (text: string) => text.replaceAll('&', '&amp;');
const escapedLength: Measure = (text) => escaped(text).length;
const plain = (text: string) => ({ type: 'section', text: { type: 'plain_text', text, emoji: false } });

/** An incoming webhook. Only the link goes in a block that Slack parses. */
export const slack: Protocol<'slack'> = {
  pacing: { minIntervalMs: 1100 },

  post({ url }, notice) {
    const head = escaped(cut(headline(notice), 500, escapedLength));
    const blocks: object[] = [head, escaped(facts(notice, TEXT_CHARACTERS, escapedLength))].filter(Boolean).map(plain);
    const link = linkOf(notice);
    if (link) {
      const text = `<${escaped(link)}|Open in Twinbook>`;
      blocks.push({ type: 'section', text: { type: 'mrkdwn', text, verbatim: true } });
    }
    return { url, body: JSON.stringify({ text: head, mrkdwn: false, unfurl_links: false, blocks }) };
  },

  read({ status, body }) {
    const word = body.trim();
    if (status === 200 && word === 'ok') return DELIVERED;
    return ERRORS.includes(word) ? rejected(`HTTP ${status}: ${word}`) : failure(status);
  },
};
