import { SettingMessage } from '../../contracts/topics/messages';
import { addDays } from '../accounting/calendar/date';
import { effectiveFrom } from '../accounting/terms/terms-history';
import { sameContent } from '../base/digest';
import { ALL_FUNDS, fundLock } from '../platform/service/fund-queue';
import { asMessage } from '../platform/service/refused';
import { common, type Message } from '../platform/service/service';
import { getSetting, SETTING_VALUES, storeSetting } from '../platform/service/settings';
import type { Book, BookTx } from './book';
import { fundRow, touch } from './funds';
import { MARKET } from './tables';

/** Takes the reconciler's settings, and restates the days that new terms or a new calendar touch. */
export async function applySettings(tx: BookTx, book: Book, messages: Message[]): Promise<void> {
  const settings = await book.refused.decode(common(tx), 'settings', messages, (value) => {
    const message = asMessage(SettingMessage, value);
    asMessage(SETTING_VALUES[message.kind], message.value);
    return message;
  });
  await tx.lock([ALL_FUNDS], settings.some(({ kind }) => kind === 'calendar') ? undefined : 'shared');
  await tx.lock(settings.filter(({ kind }) => kind === 'terms').map(({ key }) => fundLock(key)));

  for (const message of settings) {
    const { kind, key } = message;
    if (kind !== 'terms' && kind !== 'calendar') {
      await storeSetting(common(tx), message);
      continue;
    }
    const before = (await getSetting(common(tx), kind, key)) ?? [];
    if (!(await storeSetting(common(tx), message))) continue;
    const after = (await getSetting(common(tx), kind, key)) ?? [];
    const [from] = changed<(typeof after)[number]>(before, after)
      .map((part) => ('fund' in part ? effectiveFrom(part) : part.from))
      .sort();
    if (from === undefined) continue;
    if (kind === 'calendar') await touchOnCalendar(tx, key, from, book.now());
    else {
      await fundRow(tx, key);
      await touch(tx, key, from, book.now());
    }
  }
}

/** No run of holidays is longer. */
const LONGEST_SHUT_DAYS = 20;

/**
 * A closed day counts trading days ahead, to see whether money settles in time. So a calendar that changes from a date
 * touches the days shortly before it too. It also wakes a fund that is waiting on a day which is now a holiday.
 */
export async function touchOnCalendar(tx: BookTx, name: string, from: string, nowMs: number): Promise<void> {
  for (const { fund } of await tx.db.selectFrom('funds').select('fund').where('fund', '<>', MARKET).execute()) {
    const versions = (await getSetting(common(tx), 'terms', fund)) ?? [];
    if (!versions.some(({ calendar }) => calendar === name)) continue;
    const ahead = versions.flatMap(({ registrar, distributions }) =>
      [
        registrar?.subscriptionDays,
        registrar?.redemptionDays,
        registrar?.conversionDays,
        distributions?.payWithinDays,
      ].map((days) => days ?? 0),
    );
    await touch(tx, fund, addDays(from, -2 * Math.max(...ahead) - LONGEST_SHUT_DAYS), nowMs);
  }
}

/** All from the first place at which two lists differ. Order counts, since a later span overrides an earlier one. */
export function changed<T>(before: readonly T[], after: readonly T[]): T[] {
  const first = before.findIndex((part, index) => !sameContent(part, after[index]));
  return [before, after].flatMap((list) => list.slice(first < 0 ? before.length : first));
}
