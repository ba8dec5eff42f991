import { InputError, quoted } from '../../../shared/base/input-error';
import { tryChannel } from '../../reconciler/try-channel';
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
    chosen.map(async (channel) => ({ channel, failure: await tryChannel(channel, publicUrl) })),
  );
  for (const { channel, failure } of results)
    console.log(`${channel.name} (${channel.kind}): ${failure ? `FAILED: ${failure}` : 'delivered'}`);
  return results.some(({ failure }) => failure) ? EXIT.differs : EXIT.agreed;
}
