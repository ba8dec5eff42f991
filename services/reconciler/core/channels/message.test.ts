import fc from 'fast-check';
import { cut, jsonBytes, utf8Bytes } from './fit';
import { inert } from './inert';
import { facts, linkOf, plainMessage } from './message';
import { noticeWith } from './receiver.fixture';

test('a message says what, where and why, and ends with the link', () => {
  expect(plainMessage(noticeWith(), 2048, utf8Bytes).split('\n')).toEqual([
    'Twinbook WARNING: 稳健一号 differs by 0.0012',
    'Fund: F1',
    'Date: 2025-03-28',
    'Reasons: nav-difference',
    '- The price of 600519.SH differs',
    noticeWith().link,
  ]);
});

test('any message keeps within its limit and keeps its link', () => {
  const text = fc.string({ unit: 'binary', maxLength: 300, size: 'max' });
  const limits = [fc.integer({ min: 1920, max: 4000 }), fc.constantFrom(utf8Bytes, jsonBytes)];
  fc.assert(
    fc.property(text, fc.array(text), fc.nat(1870), ...limits, (title, details, pathLength, limit, measure) => {
      const link = `http://127.0.0.1/${'a'.repeat(pathLength)}`;
      const message = plainMessage(noticeWith({ title, details, funds: details, link }), limit, measure);
      expect(measure(message)).toBeLessThanOrEqual(limit);
      expect([message.isWellFormed(), message.split('\n').at(-1)]).toEqual([true, link]);
    }),
  );
});

test('five hundred funds leave room for the causes, and what is cut is counted', () => {
  const funds = Array.from({ length: 500 }, (_, index) => `F${index}`);
  const lines = facts(noticeWith({ funds, details: Array(100).fill('a wrong price') }), 1000).split('\n');
  const shown = lines.length - 4;
  expect(lines[0]).toMatch(/^500 funds: F0, F1, .*, …$/);
  expect(lines[3]).toBe('- a wrong price');
  expect(lines.at(-1)).toBe(`(${100 - shown} more not shown)`);
});

test('a cut never parts a letter from its accent', () => {
  expect(cut('e\u0301e\u0301e\u0301', 8)).toBe('e\u0301…');
});

test.each(['1,234.50 (0.25%) on 600519.SH, 00700.HK.', '沪深300ETF。 Done. Next'])('%s is left alone', (text) => {
  expect(inert(text)).toBe(text);
});

test.each([
  ['a\r\nTwinbook RESOLVED', 'a Twinbook RESOLVED'],
  ['1\u202e23', '123'],
  ['pay\u200b.example', 'pay․example'],
  ['600519.SH/pay', '600519․SH/pay'],
  ['192.0.2.1/pay', '192․0․2․1/pay'],
  ['app://open', 'app：//open'],
])('%j becomes %j', (text, shown) => {
  expect(inert(text)).toBe(shown);
});

test("a fund's name in the link cannot end it or mention anyone", () => {
  expect(linkOf(noticeWith({ link: 'http://127.0.0.1/a|b> @all' }))).toBe('http://127.0.0.1/a%7Cb%3E%20%40all');
});

test('a path is shown as text', () => {
  expect(plainMessage(noticeWith({ link: '/funds/F1' }), 2048, utf8Bytes)).toContain('\nSee: /funds/F1\n');
});
