import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Channel } from '../../contracts/api/channels';
import { InputError, messageOf } from '../../shared/base/input-error';
import type { OidcSettings } from '../../shared/platform/access/authenticate';
import { DEFAULT_RETENTION_DAYS, defaultMinInSync, type KafkaSettings } from '../../shared/platform/bus/kafka/settings';
import { parseChannels } from '../reconciler/channels-file';
import type { ReconcilerOptions } from '../reconciler/reconciler';
import { readMailbox } from './mail-settings';

export type Variables = Record<string, string | undefined>;

export interface Settings {
  adminToken?: string;
  logLevel: string;
  rateLimit: number;
  publicUrl?: string;
  databaseUrl?: string;
  redisUrl?: string;
  /** Starts the name of every topic, consumer group and Redis key. */
  prefix: string;
  kafka?: KafkaSettings & { sessionTimeoutMs: number };
  oidc?: OidcSettings;
  channels: Channel[];
  inbox?: ReconcilerOptions['inbox'];
}

/** Reads `TWINBOOK_` variables. An error names the variable and never shows its value, which may be a secret. */
export class VariableReader {
  constructor(private readonly variables: Variables) {}

  fault(name: string, cause: string): InputError {
    return new InputError('setting-invalid', `TWINBOOK_${name} ${cause}`, `TWINBOOK_${name}`);
  }

  text(name: string): string | undefined {
    return this.variables[`TWINBOOK_${name}`]?.trim() || undefined;
  }

  required(name: string, why: string): string {
    const value = this.text(name);
    if (value === undefined) throw this.fault(name, `must be set ${why}`);
    return value;
  }

  matching(name: string, pattern: RegExp, wanted: string): string | undefined {
    const value = this.text(name);
    if (value !== undefined && !pattern.test(value)) throw this.fault(name, `must be ${wanted}`);
    return value;
  }

  choice<const T extends string>(name: string, choices: readonly T[]): T | undefined {
    return this.matching(name, new RegExp(`^(${choices.join('|')})$`), `one of ${choices.join(', ')}`) as T | undefined;
  }

  count(name: string, otherwise: number): number {
    return Number(this.matching(name, /^[1-9]\d{0,8}$/, 'a whole number from 1') ?? otherwise);
  }

  url(name: string, ...schemes: string[]): string | undefined {
    const value = this.text(name);
    if (value === undefined || (URL.canParse(value) && schemes.includes(new URL(value).protocol.slice(0, -1))))
      return value;
    throw this.fault(name, `must be a URL that starts with ${schemes.map((scheme) => `${scheme}://`).join(' or ')}`);
  }

  file<T>(name: string, parse: (bytes: Buffer) => T): T | undefined {
    const path = this.text(name);
    try {
      return path === undefined ? undefined : parse(readFileSync(path));
    } catch (error) {
      throw this.fault(name, `names a file that cannot be used: ${messageOf(error)}`);
    }
  }
}

export const DATABASE_SCHEMES = ['postgres', 'postgresql'];

export function readSettings(variables: Variables): Settings {
  const read = new VariableReader(variables);
  const issuer = read.url('OIDC_ISSUER', 'https', 'http');
  if (issuer?.startsWith('http:') && !['127.0.0.1', 'localhost', '[::1]'].includes(new URL(issuer).hostname)) {
    throw read.fault('OIDC_ISSUER', 'must use https, unless it is on this machine');
  }
  return {
    adminToken: read.matching('ADMIN_TOKEN', /^[ -~]+$/, 'ASCII text, so that it can be sent in a header'),
    logLevel: read.choice('LOG_LEVEL', ['debug', 'info', 'warn', 'error', 'silent']) ?? 'info',
    rateLimit: read.count('RATE_LIMIT', 30_000),
    publicUrl: read.url('PUBLIC_URL', 'https', 'http')?.replace(/\/$/, ''),
    databaseUrl: read.url('DATABASE_URL', ...DATABASE_SCHEMES),
    redisUrl: read.url('REDIS_URL', 'redis', 'rediss'),
    prefix:
      read
        .matching('TOPIC_PREFIX', /^[\w.-]{1,100}$/, 'up to 100 letters, digits, dots, dashes and underscores')
        ?.replace(/\.$/, '') ?? 'twinbook',
    kafka: readKafka(read),
    oidc: issuer ? { issuer, audience: read.required('OIDC_AUDIENCE', 'with TWINBOOK_OIDC_ISSUER') } : undefined,
    channels: read.file('ALERT_CHANNELS', (bytes) => parseChannels(bytes, variables)) ?? [],
    inbox: readInbox(read),
  };
}

function readInbox(read: VariableReader): Settings['inbox'] {
  const [path, quietMs] = [read.text('INBOX'), read.count('INBOX_QUIET_MS', 2000)];
  return { folder: path === undefined ? undefined : { path: resolve(path), quietMs }, mailbox: readMailbox(read) };
}

function readKafka(read: VariableReader): Settings['kafka'] {
  const brokers = read.matching(
    'KAFKA_BROKERS',
    /^[^\s,/]+:\d{1,5}(\s*,\s*[^\s,/]+:\d{1,5})*$/,
    'host:port, or several with commas between',
  );
  if (!brokers) return undefined;
  const [ca, cert, key] = ['CA', 'CERT', 'KEY'].map((part) => read.file(`KAFKA_TLS_${part}`, String));
  if (!cert !== !key)
    throw read.fault(cert ? 'KAFKA_TLS_KEY' : 'KAFKA_TLS_CERT', 'must be set: a certificate and its key go together');
  const secure = read.choice('KAFKA_TLS', ['true', 'false']) ?? (ca || cert ? 'true' : 'false');
  const mechanism = read.choice('KAFKA_SASL_MECHANISM', ['plain', 'scram-sha-256', 'scram-sha-512']);
  if (!mechanism && read.text('KAFKA_SASL_USERNAME'))
    throw read.fault('KAFKA_SASL_MECHANISM', 'must be set with a SASL user name');
  const replicationFactor = read.count('KAFKA_REPLICATION_FACTOR', 1);
  const minInSync = read.count('KAFKA_MIN_INSYNC_REPLICAS', defaultMinInSync(replicationFactor));
  if (minInSync > replicationFactor)
    throw read.fault('KAFKA_MIN_INSYNC_REPLICAS', 'must not be more than TWINBOOK_KAFKA_REPLICATION_FACTOR');
  const credential = (part: string) => read.required(`KAFKA_SASL_${part}`, 'with TWINBOOK_KAFKA_SASL_MECHANISM');
  return {
    brokers: brokers.split(/\s*,\s*/),
    clientId: 'twinbook',
    tls: secure === 'true' ? { ca, cert, key } : undefined,
    sasl: mechanism && { mechanism, username: credential('USERNAME'), password: credential('PASSWORD') },
    partitions: read.count('KAFKA_PARTITIONS', 12),
    replicationFactor,
    minInSync,
    retentionDays: read.count('KAFKA_RETENTION_DAYS', DEFAULT_RETENTION_DAYS),
    sessionTimeoutMs: read.count('KAFKA_SESSION_TIMEOUT_MS', 10_000),
  };
}
