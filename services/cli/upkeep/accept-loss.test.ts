import { closed, TUE, WED } from '../../../test/core/small-fund';
import { twinbook } from '../../../test/service/command';
import { at, editStore, loadSmallFund, startEmbedded } from '../../../test/service/harness';

const TOPIC = 'twinbook.manager.events';

test('a loss holds the single process across restarts, and can be accepted once it no longer reads Kafka', async () => {
  const service = await startEmbedded({ nowMs: at(WED, '16:00') });
  const { admin, folder } = service;
  const accept = (topic) => twinbook(['accept-loss', topic, '--data', folder]);
  try {
    await loadSmallFund(admin, [], [], { days: [TUE] });
    const loss = `insert into offsets (topic, part, next_offset, lost_from, lost_until) values ('${TOPIC}', 2, 9, 4, 9)`;
    await service.restart(() => editStore(folder, 'manager-book', loss));
    for (const side of ['manager', 'custodian']) await admin.events(side, [closed(WED)]);
    expect((await admin.call('GET', `/v1/funds/F1/days/${WED}`)).status).toBe(404);
    expect(JSON.stringify(await admin.get('/v1/funds/F1'))).toContain(`twinbook accept-loss ${TOPIC}`);
    expect((await admin.call('GET', '/healthz')).status).toBe(503);

    await service.restart(async () => {
      expect(await accept('manager.events')).toMatchObject({ status: 2, stderr: expect.stringContaining(TOPIC) });
      expect((await accept(TOPIC)).stdout).toContain('partition 2, offsets 4 to 8');
    });
    expect(await admin.get(`/v1/funds/F1/days/${WED}`)).toMatchObject({ outcome: 'agreed' });
    expect((await admin.call('GET', '/healthz')).status).toBe(200);
  } finally {
    await service.stop();
  }
}, 60_000);
