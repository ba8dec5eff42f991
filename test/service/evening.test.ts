import { twinbook } from './command';
import { badEvening } from './evening';
import { forgedBlock, TRADE_BLOCKS } from './event-blocks';
import { editStore, readStore, startEmbedded } from './harness';
import { startPager } from './pager';

test('a wrong trade goes from alert to published NAV, correction, restatement and audit', async () => {
  const pager = await startPager();
  const service = await startEmbedded({ settings: { channels: [pager.channel('on-call')] } });
  const system = {
    ...service,
    feed: service.admin.events,
    verify: () => twinbook(['verify', '--data', service.folder]),
    forgeManagersTrade(from, to) {
      const [block] = readStore(service.folder, 'manager-book', TRADE_BLOCKS);
      editStore(service.folder, 'manager-book', forgedBlock(block, from, to));
    },
  };
  try {
    await badEvening(system, pager);
  } finally {
    await service.stop();
    pager.stop();
  }
});
