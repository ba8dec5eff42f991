import pino from 'pino';
import { Registry } from 'prom-client';
import { ENTRIES } from '../../../services/server/entries';
import { createApp } from '../../../shared/platform/http/app';
import { LocalLive } from '../../../shared/platform/live/live';
import { SERVICES } from '../../../shared/platform/runtime/environment';
import { migrate } from '../../../shared/platform/store/migrate';
import { Disk } from './disk';
import { overlapping } from './overlapping-store';

/** Each one's token is their name. */
const ROLES = {
  admin: 'administrator',
  deputy: 'administrator',
  maker: 'manager-operator',
  checker: 'manager-operator',
  keeper: 'custodian-operator',
  teller: 'custodian-operator',
};

/** What a stage asks of the run that is on it. */
const NO_RUN = {
  steps: { mayWait: async (_place) => {}, withoutBreak: (work) => work() },
  timeAt: (_service) => 0,
  onError: (_error) => {},
  page: (_notice) => undefined,
};

/**
 * What is kept from one seed to the next because it is slow to make: the tables, and the routes over them. It holds
 * one run at a time.
 */
export class Stage {
  readonly disks = Object.fromEntries(SERVICES.map((name) => [name, new Disk()]));
  run = NO_RUN;
  app;

  private readonly log = pino(
    { level: 'error', hooks: { logMethod: ([fields]) => this.run.onError(fields.err ?? fields) } },
    { write: () => {} },
  );
  private readonly options = {
    adminToken: 'admin',
    onFirstToken: () => {},
    publicUrl: () => '',
    channels: [{ name: 'pager', kind: 'webhook', url: '', secret: '' }],
    deliver: async (_channel, notice) => this.run.page(notice),
  };

  static async build() {
    const stage = new Stage();
    const authenticate = async (name) => ({ name, role: ROLES[name], funds: 'all' });
    stage.app = await createApp(stage.log, { authenticate, rateLimit: Number.MAX_SAFE_INTEGER });
    for (const name of SERVICES) (await stage.boot(name)).addRoutes(stage.app);
    await stage.app.ready();
    return stage;
  }

  /** Starts a service from what its store holds, as `serve` does. */
  async boot(name) {
    const store = overlapping(this.disks[name].store, name, () => this.run);
    const entry = await ENTRIES[name]();
    await migrate(store, entry);
    const env = { now: () => this.run.timeAt(name), log: this.log, metrics: new Registry(), live: new LocalLive() };
    return entry.create(store, env, this.options);
  }
}
