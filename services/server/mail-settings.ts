import { X509Certificate } from 'node:crypto';
import { bothSides, isDate } from '../../contracts/primitives';
import type { ReconcilerOptions } from '../reconciler/reconciler';
import type { VariableReader } from './environment';

type Mailbox = NonNullable<ReconcilerOptions['inbox']>['mailbox'];

const SENDER = /^([^\s@<>()"*]*@)?([\p{L}\p{N}-]+\.)+[\p{L}\p{N}-]+$/u;
const WITH_HOST = ['USER', 'PASSWORD', 'MANAGER_SENDERS', 'CUSTODIAN_SENDERS'];

function sendersIn(read: VariableReader, name: string): string[] {
  const entries = (read.text(name) ?? '').split(/[\s,;，；、]+/).filter(Boolean);
  return entries.map((entry, index) => {
    if (!SENDER.test(entry))
      throw read.fault(
        name,
        `must list addresses or domains, such as @bank.example, and entry ${index + 1} is neither`,
      );
    return (entry.includes('@') ? entry : `@${entry}`).toLowerCase();
  });
}

function certificates(bytes: Buffer): string {
  new X509Certificate(bytes);
  return String(bytes);
}

export function readMailbox(read: VariableReader): Mailbox {
  const host = read.matching('MAIL_HOST', /^([\w.-]+|[\da-f]*:[\da-f]*:[\da-f:]*)$/i, "a host's name, without a port");
  if (!host) {
    const given = WITH_HOST.find((name) => read.text(`MAIL_${name}`));
    if (given) throw read.fault('MAIL_HOST', `must be set with TWINBOOK_MAIL_${given}`);
    return undefined;
  }
  const upTo = (name: string, otherwise: number, most: number) => {
    const value = read.count(name, otherwise);
    if (value > most) throw read.fault(name, `must be at most ${most}`);
    return value;
  };
  const security = read.choice('MAIL_SECURITY', ['tls', 'starttls', 'plain']) ?? 'tls';
  const since = read.text('MAIL_SINCE');
  if (since && !isDate(since)) throw read.fault('MAIL_SINCE', 'must be a real date written YYYY-MM-DD');
  const senders = bothSides((side) => sendersIn(read, `MAIL_${side.toUpperCase()}_SENDERS`));
  if (senders.manager.length + senders.custodian.length === 0)
    throw read.fault('MAIL_MANAGER_SENDERS', 'or TWINBOOK_MAIL_CUSTODIAN_SENDERS must be set with TWINBOOK_MAIL_HOST');
  return {
    host,
    port: upTo('MAIL_PORT', security === 'tls' ? 993 : 143, 65_535),
    security,
    ca: read.file('MAIL_TLS_CA', certificates),
    user: read.required('MAIL_USER', 'with TWINBOOK_MAIL_HOST'),
    password: read.required('MAIL_PASSWORD', 'with TWINBOOK_MAIL_HOST'),
    folder: read.text('MAIL_FOLDER') ?? 'INBOX',
    senders,
    since,
    everyMs: upTo('MAIL_EVERY_MS', 30_000, 240_000),
    mostMb: upTo('MAIL_MAX_MB', 70, 100),
  };
}
