import iconv from 'iconv-lite';
import { openMessage } from './take-message';

const senders = { manager: ['ops@fund.example', 'both@bank.example'], custodian: ['@bank.example'] };
const gbk = (text) => iconv.encode(text, 'gbk');
const escaped = (bytes) => bytes.toString('hex').replace(/../g, '%$&');

/** Each character of the text is one byte of the message. */
const message = (parts, headers = 'From: ops@fund.example', boundary = 'b') =>
  `${headers}\r\nContent-Type: multipart/mixed; boundary=${boundary}\r\n\r\n${parts.map((part) => `--${boundary}\r\n${part}\r\n`).join('')}--${boundary}--\r\n`;
const file = (naming = 'filename=a.xls') =>
  `Content-Type: application/octet-stream\r\nContent-Disposition: attachment;\r\n ${naming}\r\n\r\nbytes`;
const text = (words, type = 'plain') =>
  `Content-Type: text/${type}; charset=gbk\r\n\r\n${gbk(words).toString('latin1')}`;
const forward = (inner) => `Content-Type: message/rfc822\r\n\r\n${inner}`;

async function filesOf(raw) {
  const source = Buffer.from(raw, 'latin1');
  const headers = source.subarray(0, source.indexOf('\r\n\r\n') + 4);
  return (await openMessage({ senders }, { size: source.length, at: 'today', headers, source })).files;
}

const NAME = '青岚喆选估值表.xls';
const [start, end] = [gbk(NAME).subarray(0, 5), gbk(NAME).subarray(5)];

test.each([
  ['a GB2312 word that needs GBK', `filename="=?gb2312?B?${gbk(NAME).toString('base64')}?="`],
  [
    'words that split a character',
    `filename="=?GBK?B?${start.toString('base64')}?=\r\n =?GBK?B?${end.toString('base64')}?="`,
  ],
  ['bare GBK', `filename="${gbk(NAME).toString('latin1')}"`],
  ['bare UTF-8', `filename="${Buffer.from(NAME).toString('latin1')}"`],
  ['RFC 2231', `filename*=UTF-8''${escaped(Buffer.from(NAME))}`],
  ['RFC 2231 in GBK, continued', `filename*0*=gbk'zh'${escaped(start)};\r\n filename*1*=${escaped(end)}`],
])('a name is read from %s', async (_, naming) => {
  expect(await filesOf(message([file(naming)]))).toMatchObject([{ name: NAME, bytes: Buffer.from('bytes') }]);
});

test('pictures in the text and signatures are skipped, and a text file that is shown inline is not', async () => {
  const files = await filesOf(
    message([
      text('<img src="cid:logo">', 'html'),
      'Content-Type: application/octet-stream; name=logo.png\r\nContent-ID: <logo>\r\n\r\npng',
      'Content-Type: image/png\r\nContent-Disposition: inline; filename=seal.png\r\n\r\npng',
      'Content-Type: application/pkcs7-signature; name=smime.p7s\r\n\r\nsigned',
      'Content-Type: text/x-vcard; name=card.vcf\r\n\r\ncard',
      'Content-Disposition: inline;\r\n filename=mt940.txt\r\nContent-Type: text/plain\r\n\r\n:20:X\r\n:25:Y',
      'Content-Type: text/html; name=table.xls\r\n\r\n<table>',
      'Content-Type: image/jpeg\r\nContent-Disposition: attachment; filename=scan.jpg\r\n\r\njpg',
    ]),
  );
  expect(files.map(({ name, bytes }) => [name, String(bytes)])).toEqual([
    ['mt940.txt', ':20:X\r\n:25:Y'],
    ['table.xls', '<table>'],
    ['scan.jpg', 'jpg'],
  ]);
});

const results = (verdict) => `Authentication-Results: mx.example;\r\n ${verdict}\r\n`;

test.each([
  ['From: "Ops" <OPS@Fund.example>', 'manager'],
  ['From: anyone@bank.example', 'custodian'],
  ['From: anyone@branch.bank.example', 'sender-unknown'],
  ['From: anyone@otherbank.example', 'sender-unknown'],
  ['From: "ops@fund.example" <x@else.example>', 'sender-unknown'],
  ['From: x@else.example\r\nFrom: a@bank.example', 'sender-unknown'],
  ['Subject: no sender', 'sender-unknown'],
  ['From: both@bank.example', 'sender-ambiguous'],
  [`${results('spf=pass; DMARC=fail (p=none)')}${results('dmarc=pass')}From: a@bank.example`, 'sender-forged'],
  [`${results('dmarc=pass (was dmarc=fail)')}${results('dmarc=fail')}From: a@bank.example`, 'custodian'],
  [`${results('spf=fail; dmarc=none')}From: a@bank.example`, 'custodian'],
])('%j is %s', async (headers, verdict) => {
  const [{ side, hold }] = await filesOf(message([file()], headers));
  expect(hold?.code ?? side).toBe(verdict);
});

test("a forwarded file is the forwarder's, unless the other side wrote it", async () => {
  const from = (author) => forward(message([file()], `From: ${author}`, 'inner'));
  const [own, theirs] = await filesOf(message([from('system@vendor.example'), from('a@bank.example')]));
  expect([own.side, own.hold, own.origin]).toEqual([
    'manager',
    undefined,
    'ops@fund.example ← system@vendor.example · today',
  ]);
  expect(theirs.hold).toEqual({ code: 'sender-ambiguous', sender: 'ops@fund.example', author: 'a@bank.example' });
});

test('a link to a large attachment waits, also beside a file, and a mail of words alone adds nothing', async () => {
  const link = text('<b>从网易163邮箱发来的超大附件</b><a href="https://files.example/1">估值表.zip</a>', 'html');
  const causes = async (...parts) => (await filesOf(message(parts))).map(({ hold }) => hold?.code);
  expect(await causes(link)).toEqual(['mail-link']);
  expect(await causes(link, file())).toEqual([undefined, 'mail-link']);
  expect(await causes(text('收到，谢谢。'))).toEqual([]);
});
