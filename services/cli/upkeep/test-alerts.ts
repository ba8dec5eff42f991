import { setTimeout } from 'node:timers/promises';
import { InputError, quoted } from '../../../shared/base/input-error';
import { testNotices } from '../../reconciler/core/alerts/notice';
import { deliver, pacing } from '../../reconciler/core/channels/deliver';
import { readSettings, VariableReader } from '../../server/environment';
import { EXIT } from '../io/exit';

/** Sends straight to each channel, with no queue and no retry, so that a wrong secret shows at once. */
export async function testAlerts({ channel: wanted }: { channel?: string }): Promise<number> {
  new VariableReader(process.env).required('ALERT_CHANNELS', 'to the path of a channels file');
  const { channels, publicUrl = 'http://127.0.0.1:8080' } = readSettings(process.env);
  const chosen = channels.filter(({ name }) => wanted === undefined || name === wanted);
  if (chosen.length === 0)
    throw new InputError('usage', `the channels file has no channel ${wanted ? quoted(wanted) : 'at all'}`);

  const results = await Promise.all(
    chosen.map(async (channel) => {
      for (const notice of testNotices(Date.now(), publicUrl)) {
        if (notice.status === 'resolved') await setTimeout(pacing(channel).minIntervalMs);
        const result = await deliver(channel, notice, {
          deliveryId: `${notice.id}-${notice.status}`,
          nowMs: Date.now(),
        });
        if (result.outcome !== 'delivered') return { channel, failure: result.reason };
      }
      return { channel };
    }),
  );
  for (const { channel, failure } of results)
    console.log(`${channel.name} (${channel.kind}): ${failure ? `FAILED: ${failure}` : 'delivered'}`);
  return results.some(({ failure }) => failure) ? EXIT.differs : EXIT.agreed;
}
