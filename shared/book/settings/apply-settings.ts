import { SettingMessage } from '../../../contracts/topics/messages';
import { addDays } from '../../accounting/calendar/date';
import { bearingOnDays, effectiveFrom } from '../../accounting/terms/terms-history';
import { sameContent } from '../../base/digest';
import type { Message } from '../../platform/bus/endpoint';
import { asMessage } from '../../platform/bus/refused';
import { getSetting, SETTING_VALUES, storeSetting } from '../../platform/settings/settings';
import { ALL_FUNDS, fundLock } from '../../platform/store/fund-locks';
import { commonTables } from '../../platform/store/retype';
import type { Book, BookTx } from '../storage/book';
import { fundRow, reopenFrom } from '../storage/funds';
import { MARKET } from '../storage/tables';

/** Takes the reconciler's settings, and restates the days that new terms or a new calendar affect. */
export async function applySettings(tx: BookTx, book: Book, messages: Message[]): Promise<void> {
  const settings = await book.refused.decode(commonTables(tx), 'settings', messages, (value) => {
    const message = asMessage(SettingMessage, value);
    asMessage(SETTING_VALUES[message.kind], message.value);
    return message;
  });
  await tx.lock([ALL_FUNDS], settings.some(({ kind }) => kind === 'calendar') ? undefined : 'shared');
  await tx.lock(settings.filter(({ kind }) => kind === 'terms').map(({ key }) => fundLock(key)));

  for (const message of settings) {
    const { kind, key } = message;
    if (kind !== 'terms' && kind !== 'calendar') {
      await storeSetting(commonTables(tx), message);
      continue;
    }
    const before = (await getSetting(commonTables(tx), kind, key)) ?? [];
    if (!(await storeSetting(commonTables(tx), message))) continue;
    const after = (await getSetting(commonTables(tx), kind, key)) ?? [];
    const bearing = (parts: (typeof after)[number][]) =>
      parts.map((part) => ('fund' in part ? bearingOnDays(part) : part));
    const [from] = changed(bearing(before), bearing(after))
      .map((part) => ('fund' in part ? effectiveFrom(part) : part.from))
      .sort();
    if (from === undefined) continue;
    if (kind === 'calendar') await reopenOnCalendar(tx, key, from, book.now());
    else {
      await fundRow(tx, key);
      await reopenFrom(tx, key, from, book.now());
    }
  }
}

/** No run of holidays is longer. */
const LONGEST_SHUT_DAYS = 20;

/**
 * Reopens the funds that use a calendar. A closed day counts trading days ahead, to see whether money settles in time,
 * so the days shortly before the change are reopened too. This also wakes a fund that waits on a day which has become a
 * holiday.
 */
export async function reopenOnCalendar(tx: BookTx, name: string, from: string, nowMs: number): Promise<void> {
  for (const { fund } of await tx.db.selectFrom('funds').select('fund').where('fund', '<>', MARKET).execute()) {
    const versions = (await getSetting(commonTables(tx), 'terms', fund)) ?? [];
    if (!versions.some(({ calendar }) => calendar === name)) continue;
    const ahead = versions.flatMap(({ registrar, distributions }) =>
      [
        registrar?.subscriptionDays,
        registrar?.redemptionDays,
        registrar?.conversionDays,
        distributions?.payWithinDays,
      ].map((days) => days ?? 0),
    );
    await reopenFrom(tx, fund, addDays(from, -2 * Math.max(...ahead) - LONGEST_SHUT_DAYS), nowMs);
  }
}

/**
 * The items of both lists from the first index at which they differ. Order counts, since a later span overrides an
 * earlier one.
 */
export function changed<T>(before: readonly T[], after: readonly T[]): T[] {
  const first = before.findIndex((part, index) => !sameContent(part, after[index]));
  return [before, after].flatMap((list) => list.slice(first < 0 ? before.length : first));
}
