import { otherSide } from '../../../../../contracts/primitives';
import { NOTICE_MS, setCondition } from '../../alerts/conditions';
import type { FundTransaction } from '../../context/reconciler';
import { DOUBTFUL_PREFIX } from '../../fund-status/doubtful-events';
import type { Condition } from '../../storage/bodies';
import type { FileRow } from '../storage/files';
import { uploadsOfFile } from './versions';

/**
 * Two systems never write the same bytes, so one side has probably sent the other's table, and "agreed" proves nothing.
 * The alert ends when another table of that day is placed, or after a day.
 */
export async function alertOnSameFile(tx: FundTransaction, row: FileRow, date: string): Promise<void> {
  const { fund } = tx;
  const uploads = await uploadsOfFile(tx, row);
  const isShared = uploads.some(({ book, status }) => book === otherSide(row.side) && status === 'applied');
  const condition: Condition = {
    fund,
    date,
    bundle: `same-file/${date}`,
    sharedTitle: `${date}: both sides sent the very same file`,
    severity: 'critical',
    reasons: ['same-file'],
    title: `${fund} ${date}: both sides sent the very same file`,
    details: ['The books agree only because they are one table. Have the side whose table is missing send its own.'],
    untilMs: tx.nowMs + NOTICE_MS,
  };
  await setCondition(tx, `${DOUBTFUL_PREFIX}same file ${date}`, isShared ? condition : undefined);
}
