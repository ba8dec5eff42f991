import { readFileSync } from 'node:fs';
import { long } from '../../test/jest/long';
import { run } from '../../test/stack/command';
import { freePort } from '../../test/stack/ports';
import { twinbook } from '../../test/stack/twinbook';
import { readSettings } from './environment';

const KAFKA = { TWINBOOK_KAFKA_BROKERS: '127.0.0.1:1' };

test.each([
  ['KAFKA_BROKERS', 'kafka://secret'],
  ['DATABASE_URL', 'mysql://user:secret@db/x'],
  ['REDIS_URL', 'secret'],
  ['TOPIC_PREFIX', 'a secret'],
  ['LOG_LEVEL', 'secret'],
  ['RATE_LIMIT', '0'],
  ['ADMIN_TOKEN', 'secret 密码'],
  ['KAFKA_PARTITIONS', '-1'],
  ['KAFKA_RETENTION_DAYS', '0'],
  ['KAFKA_MIN_INSYNC_REPLICAS', '2'],
  ['KAFKA_TLS', 'yes'],
  ['KAFKA_TLS_CA', '/no/such/file'],
  ['KAFKA_SASL_MECHANISM', 'gssapi'],
])('a bad %s is named, and its value is not shown', (name, value) => {
  const read = () => readSettings({ ...KAFKA, [`TWINBOOK_${name}`]: value });
  expect(read).toThrow(new RegExp(`^TWINBOOK_${name} (?!.*secret)`));
});

test.each([
  [{ TWINBOOK_KAFKA_SASL_MECHANISM: 'plain', TWINBOOK_KAFKA_SASL_USERNAME: 'u' }, 'KAFKA_SASL_PASSWORD'],
  [{ TWINBOOK_KAFKA_SASL_USERNAME: 'u' }, 'KAFKA_SASL_MECHANISM'],
  [{ TWINBOOK_KAFKA_TLS_CERT: __filename }, 'KAFKA_TLS_KEY'],
])('half of a setting names the other half: %j', (variables, missing) => {
  expect(() => readSettings({ ...KAFKA, ...variables })).toThrow(`TWINBOOK_${missing} must be set`);
});

test.each([
  ['1', 1],
  ['2', 1],
  ['3', 2],
])('with %s replicas, a write needs %i', (TWINBOOK_KAFKA_REPLICATION_FACTOR, minInSync) => {
  expect(readSettings({ ...KAFKA, TWINBOOK_KAFKA_REPLICATION_FACTOR }).kafka).toMatchObject({ minInSync });
});

long('a service stops at start, naming what is missing or cannot be reached', async () => {
  const serve = (variables) => run(twinbook(['serve', '--service', 'reconciler', '--port', '0'], variables));
  await expect(serve({})).rejects.toThrow(/status 2.*TWINBOOK_KAFKA_BROKERS must be set/s);
  await expect(serve(KAFKA)).rejects.toThrow(/status 2.*TWINBOOK_DATABASE_URL must be set/s);
  const TWINBOOK_DATABASE_URL = `postgres://user:secret@127.0.0.1:${await freePort()}/x`;
  await expect(serve({ ...KAFKA, TWINBOOK_DATABASE_URL })).rejects.toThrow(
    /TWINBOOK_DATABASE_URL: connect ECONNREFUSED/,
  );
});

test('every variable that is read is documented, and the deployments set no other', () => {
  const asked = new Set<string>();
  const given = {
    ...KAFKA,
    TWINBOOK_KAFKA_SASL_MECHANISM: 'plain',
    TWINBOOK_KAFKA_SASL_USERNAME: 'u',
    TWINBOOK_KAFKA_SASL_PASSWORD: 'p',
    TWINBOOK_OIDC_ISSUER: 'https://login.example.com',
    TWINBOOK_OIDC_AUDIENCE: 'twinbook',
  };
  readSettings(new Proxy(given, { get: (target, name: string) => asked.add(name) && target[name] }));
  const namesIn = (...files) => files.flatMap((file) => readFileSync(file, 'utf8').match(/TWINBOOK_\w+/g));
  expect(namesIn('docs/settings.md')).toEqual(expect.arrayContaining([...asked]));
  expect([...asked]).toEqual(
    expect.arrayContaining(
      namesIn('docker-compose.yml', 'deploy/kubernetes/kustomization.yml', 'deploy/kubernetes/reconciler.yml'),
    ),
  );
});
