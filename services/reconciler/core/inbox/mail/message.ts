import PostalMime, { type Attachment, addressParser, type Email } from 'postal-mime';
import { LIMITS } from '../../../../../contracts/primitives';
import { failsDmarc } from './senders';

export interface Heading {
  /** The From address in lower case. If there are several, they are all here, which matches no allowed sender. */
  sender: string;
  subject: string;
  /** Whether the server that received it says that the From address failed DMARC. */
  isForged: boolean;
  /** The same for every copy of the message, whatever headers servers have added. */
  identity: string;
}

export interface AttachedFile {
  name: string;
  bytes: Buffer;
  /** The senders of the attached messages that it is in, outermost first. */
  forwardedFrom: string[];
}

export interface Contents {
  files: AttachedFile[];
  /** Whether it has a file that the sender's provider keeps behind a link. */
  hasLink: boolean;
}

const MOST_FORWARDS = 5;
const LINKED = /邮箱发来的(超大|云)附件|X-NETEASE-HUGE-ATTACHMENT|NeteaseBigAttach|QQMailBigAttach|ftnExs_download/i;
const MENTIONS_LINK = /超大附件|云附件/;
const NO_FILE =
  /^(application\/(x-)?(pkcs7-signature|pgp-signature|pgp-keys)|text\/((x-)?vcard|calendar|rfc822-headers)|message\/(delivery-status|disposition-notification))$/;
const SIGNATURE_NAME = /\.(p7s|vcf)$/i;

const WESTERN = new TextDecoder('windows-1252').decode(Uint8Array.from({ length: 256 }, (_, byte) => byte));

/** Older Chinese programs put bare GBK in headers, which the parser takes for Windows-1252. */
function inChinese(text: string): string {
  const bytes = Array.from(text, (char) => WESTERN.indexOf(char));
  if (bytes.includes(-1) || !/[\u00a1-\u00fe]{2}/.test(text)) return text;
  try {
    return new TextDecoder('gb18030', { fatal: true }).decode(Uint8Array.from(bytes));
  } catch {
    return text;
  }
}

function senderOf({ headers }: Email): string {
  const from = headers.filter(({ key }) => key === 'from');
  const addresses = from.flatMap(({ value }) => addressParser(value, { flatten: true }));
  const sender = addresses.flatMap(({ address }) => address?.toLowerCase() || []).join(', ');
  // The space keeps what is left of a long one from matching an allowed sender.
  return sender.length > LIMITS.nameLength ? `${sender.slice(0, LIMITS.nameLength - 2)} …` : sender;
}

export async function headingOf(headers: Buffer): Promise<Heading> {
  const email = await PostalMime.parse(headers);
  // The receiving server writes its header above any that the sender wrote.
  const results = email.headers.find(({ key }) => key === 'authentication-results');
  const [sender, subject] = [senderOf(email), inChinese(email.subject ?? '')];
  const identity = JSON.stringify([email.messageId, email.date, sender, subject]);
  return { sender, subject, isForged: failsDmarc(results?.value ?? ''), identity };
}

const PART_HEADERS = /(?<=^|\n--[^\r\n]{1,200}\r?\n)(?:[^\r\n-][^\r\n]{0,2000}\r?\n){1,200}(?=\r?\n)/g;

const GBK_WORDS = /=\?gb\w+\?b\?[\w+/=]*\?=(\s+=\?gb\w+\?b\?[\w+/=]*\?=)+/gi;

/** Some programs cut a long name into encoded words in the middle of a character, and the parser reads each alone. */
const withWordsJoined = (headers: string): string =>
  headers.replace(GBK_WORDS, (words) => {
    const pieces = words.split(/\s+/).map((word) => Buffer.from(word.split('?')[3] ?? '', 'base64'));
    return `=?gb18030?B?${Buffer.concat(pieces).toString('base64')}?=`;
  });

/** The parser takes a text file for the message's own text unless it is marked as an attachment. */
function withTextFileMarked(headers: string): string {
  if (!/^content-type:\s*text\/(plain|html)/im.test(headers)) return headers;
  if (!/^content-disposition:/im.test(headers)) return `${headers}Content-Disposition: attachment\r\n`;
  return headers.replace(/^(content-disposition:\s*)inline/im, '$1attachment');
}

/** Mends the headers of the parts that have a file's name. */
function mended(source: Buffer): Buffer {
  const mend = (headers: string) =>
    /;\s*(file)?name[*\d]*=/i.test(headers) ? withTextFileMarked(withWordsJoined(headers)) : headers;
  return Buffer.from(source.toString('latin1').replace(PART_HEADERS, mend), 'latin1');
}

/** A picture in the text, such as a logo, or a signature or visiting card. */
function isDecoration({ mimeType, filename, disposition, related, contentId }: Attachment, html: string): boolean {
  if (NO_FILE.test(mimeType) || SIGNATURE_NAME.test(filename ?? '')) return true;
  if (contentId && html.includes(`src="cid:${contentId.replace(/^<|>$/g, '')}"`)) return true;
  return mimeType.startsWith('image/') && (related === true || disposition === 'inline');
}

const parse = (source: Buffer) => PostalMime.parse(mended(source), { forceRfc822Attachments: true });

async function contentsIn({ attachments, html = '', text = '' }: Email, forwardedFrom: string[]): Promise<Contents> {
  const files: AttachedFile[] = [];
  const words = text + html;
  let hasLink = LINKED.test(words);
  for (const part of attachments.filter((each) => !isDecoration(each, html))) {
    const { content, filename, mimeType } = part;
    const bytes = typeof content === 'string' ? Buffer.from(content) : Buffer.from(new Uint8Array(content));
    const name = inChinese(filename ?? '');
    if ((mimeType === 'message/rfc822' || /\.eml$/i.test(name)) && forwardedFrom.length < MOST_FORWARDS) {
      const forwarded = await parse(bytes);
      const inner = await contentsIn(forwarded, [...forwardedFrom, senderOf(forwarded)]);
      files.push(...inner.files);
      hasLink ||= inner.hasLink;
    } else files.push({ name, bytes, forwardedFrom });
  }
  return { files, hasLink: hasLink || (files.length === 0 && MENTIONS_LINK.test(words) && /https?:\/\//.test(words)) };
}

/** The files of a message, and of the messages attached to it. */
export const contentsOf = async (source: Buffer): Promise<Contents> => contentsIn(await parse(source), []);
