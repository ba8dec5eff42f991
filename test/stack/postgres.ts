import { chownSync, existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { Client } from 'pg';
import { type Command, run, unprivileged } from './command';
import { type Component, startComponent } from './daemon';
import { freePort, LOOPBACK } from './ports';

export interface Postgres extends Component {
  url(database: string): string;
  /** Makes an empty database and returns its URL. */
  createDatabase(name: string): Promise<string>;
}

const DEBIAN_HOME = '/usr/lib/postgresql';
const ROLE = 'twinbook';
const install = 'apt-get install postgresql';

/** The path of `postgres`, `pg_dump` and the like. Debian keeps the server's programs off the PATH. */
export function postgresProgram(name: string): string {
  const versions = existsSync(DEBIAN_HOME) ? readdirSync(DEBIAN_HOME) : [];
  const newestFirst = versions.sort((a, b) => Number(b) - Number(a));
  return newestFirst.map((version) => join(DEBIAN_HOME, version, 'bin', name)).find(existsSync) ?? name;
}

export async function startPostgres(): Promise<Postgres> {
  const port = await freePort();
  const component = await startComponent('PostgreSQL', async (folder) => {
    const user = await unprivileged('postgres', install);
    if (user) chownSync(folder, user.uid, user.gid);
    const program = (name: string, args: string[]): Command => ({
      file: postgresProgram(name),
      args: ['-D', join(folder, 'data'), ...args],
      cwd: folder,
      user,
      install,
    });
    await run(program('initdb', ['-U', ROLE, '--auth=trust', '--encoding=UTF8', '--locale=C', '--no-sync']));
    const settings = [
      `listen_addresses=${LOOPBACK}`,
      `port=${port}`,
      'unix_socket_directories=',
      'fsync=on',
      'max_connections=200',
      // In the data folder, so that SIGKILL leaves nothing in /dev/shm.
      'dynamic_shared_memory_type=mmap',
    ];
    const flags = settings.map((setting) => `--${setting}`);
    return { command: program('postgres', flags), port, ready: /ready to accept connections/, stopSignal: 'QUIT' };
  });
  const url = (database: string) => `postgres://${ROLE}@${LOOPBACK}:${port}/${encodeURIComponent(database)}`;
  return {
    ...component,
    url,
    async createDatabase(name) {
      const client = new Client(url('postgres'));
      await client.connect();
      try {
        await client.query(`CREATE DATABASE ${client.escapeIdentifier(name)}`);
      } finally {
        await client.end();
      }
      return url(name);
    },
  };
}
