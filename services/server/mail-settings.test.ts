import { readSettings } from './environment';

const GOOD = { HOST: 'imap.mail.example', USER: 'books', PASSWORD: 'secret', MANAGER_SENDERS: 'a@fund.example' };
const read = (changes) =>
  readSettings(
    Object.fromEntries(Object.entries({ ...GOOD, ...changes }).map(([name, text]) => [`TWINBOOK_MAIL_${name}`, text])),
  ).inbox.mailbox;

test.each([
  ['HOST', ''],
  ['HOST', 'imap.secret.example:993'],
  ['PORT', '70000'],
  ['SECURITY', 'secret'],
  ['TLS_CA', __filename],
  ['USER', ''],
  ['PASSWORD', ' '],
  ['MANAGER_SENDERS', ''],
  ['CUSTODIAN_SENDERS', 'a@bank.example, secret'],
  ['CUSTODIAN_SENDERS', '*@bank.example'],
  ['SINCE', '2025-02-30'],
  ['EVERY_MS', '0'],
  ['MAX_MB', '101'],
])('a bad MAIL_%s (%s) is named, and its value is not shown', (name, value) => {
  expect(() => read({ [name]: value })).toThrow(new RegExp(`^TWINBOOK_MAIL_${name} (?!.*secret)`));
});

test('TLS is the default, and senders may be typed as people type them', () => {
  expect(read({ CUSTODIAN_SENDERS: 'Ops@Bank.example；@tg.bank.example， other.example' })).toMatchObject({
    security: 'tls',
    port: 993,
    senders: { custodian: ['ops@bank.example', '@tg.bank.example', '@other.example'] },
  });
  expect(read({ SECURITY: 'starttls' }).port).toBe(143);
});
