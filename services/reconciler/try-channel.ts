import { setTimeout } from 'node:timers/promises';
import type { Channel } from '../../contracts/api/channels';
import { testNotices } from './core/alerts/notice';
import { deliver, pacing } from './core/channels/deliver';

/** Sends a test alert and its resolution straight to a channel. Returns why that failed, if it did. */
export async function tryChannel(channel: Channel, publicUrl: string): Promise<string | undefined> {
  for (const notice of testNotices(Date.now(), publicUrl)) {
    if (notice.status === 'resolved') await setTimeout(pacing(channel).minIntervalMs);
    const result = await deliver(channel, notice, { deliveryId: `${notice.id}-${notice.status}`, nowMs: Date.now() });
    if (result.outcome !== 'delivered') return result.reason;
  }
  return undefined;
}
