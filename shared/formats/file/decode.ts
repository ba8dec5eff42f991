import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import { InputError, quoted } from '../../base/input-error';
import type { Notes } from '../reading/notes';
import { truncated } from '../reading/refusals';

const SAMPLE_BYTES = 256 * 1024;

/** Decodes a file. The encoding is the option's, else that of a byte-order mark or a declaration, else a guess. */
export function decodeText(bytes: Buffer, chosen: string | undefined, notes: Notes): string {
  const encoding = chosen ?? marked(bytes) ?? (isUtf8(bytes) ? 'utf-8' : (declared(bytes) ?? guessed(bytes, notes)));
  if (!iconv.encodingExists(String(encoding))) {
    throw new InputError('encoding-unknown', `${quoted(encoding)} is not a known encoding; try --encoding gb18030`);
  }
  if (/^utf-?16/i.test(encoding) && bytes.length % 2) throw truncated('it ends in the middle of a UTF-16 character');
  const text = iconv.decode(bytes, encoding);
  const broken = text.indexOf('\ufffd');
  if (broken >= 0) {
    const line = text.slice(0, broken).split('\n').length;
    notes.info('character-broken', `line ${line} has bytes that are not ${encoding} text; they are shown as \ufffd`);
  }
  return text.replace(/\r\n?/g, '\n');
}

function marked(bytes: Buffer): string | undefined {
  const start = bytes.toString('hex', 0, 4);
  if (start === 'fffe0000') return 'utf-32le';
  if (start.startsWith('fffe')) return 'utf-16le';
  if (start.startsWith('feff')) return 'utf-16be';
  if (start.startsWith('efbbbf')) return 'utf-8';
  if (start === '84319533') return 'gb18030';
  // UTF-16 without a byte-order mark is recognised by its ASCII characters, in which every other byte is zero.
  const sample = bytes.subarray(0, 4096);
  const zeros = (parity: number) => sample.filter((byte, at) => byte === 0 && at % 2 === parity).length;
  const [even, odd] = [zeros(0), zeros(1)];
  if (odd > sample.length / 10 && odd > even * 8) return 'utf-16le';
  return even > sample.length / 10 && even > odd * 8 ? 'utf-16be' : undefined;
}

function declared(bytes: Buffer): string | undefined {
  const head = bytes.toString('latin1', 0, 1024).trimStart();
  const name = head.startsWith('<') ? /(?:encoding|charset)=["']?([\w-]+)/i.exec(head)?.[1] : undefined;
  if (!name || /^utf/i.test(name)) return undefined;
  return /^gb/i.test(name) ? 'gb18030' : name;
}

function guessed(bytes: Buffer, notes: Notes): string {
  const start = bytes.findIndex((byte) => byte > 0x7f);
  const sample = bytes.subarray(start, start + SAMPLE_BYTES);
  const high = sample.filter((byte) => byte > 0x7f).length;
  const strays = sample.toString('utf8').split('\ufffd').length - 1;
  if (strays * 10 < high) return 'utf-8';
  // Common Chinese characters are pairs of high bytes; accented Latin letters mostly stand alone.
  const pairs = sample.toString('latin1').match(/[\xa1-\xfe]{2}/g)?.length ?? 0;
  if (pairs * 2 >= high * 0.6) return 'gb18030';
  notes.info('encoding-guessed', 'the text is not UTF-8 or GB18030, so it was read as windows-1252; see --encoding');
  return 'windows-1252';
}
