import { sql } from 'kysely';
import { listSettings } from '../../../../../shared/platform/settings/settings';
import { commonTables } from '../../../../../shared/platform/store/retype';
import type { Db } from '../../context/reconciler';
import { FundIndex } from '../rules/fund-index';

/** An index of the funds that have terms, which is built again only when terms or calendars have changed. */
export class KnownFunds {
  index = new FundIndex();
  /** Differs after any change of terms or calendars. */
  version = '';
  private stamps = new Map<string, number>();
  private calendars = '';

  /** Differs after any change of this fund's terms, or of a calendar. */
  versionOf(fund: string): string {
    return `${this.stamps.get(fund)} ${this.calendars}`;
  }

  async refresh(reader: Db): Promise<void> {
    const settings = reader.db.selectFrom('settings');
    const sums = await settings
      .select(['kind', sql<string>`cast(sum(stamp) as text)`.as('total')])
      .where('kind', 'in', ['terms', 'calendar'])
      .groupBy('kind')
      .orderBy('kind')
      .execute();
    const version = sums.map(({ total }) => total).join();
    if (version === this.version) return;

    const rows = await settings.select(['key', 'stamp']).where('kind', '=', 'terms').execute();
    const changed = rows.filter(({ key, stamp }) => this.stamps.get(key) !== stamp).map(({ key }) => key);
    const onlyNew = changed.every((fund) => !this.stamps.has(fund));
    const terms = await listSettings(commonTables(reader), 'terms', onlyNew ? changed : undefined);
    if (!onlyNew) this.index = new FundIndex();
    for (const { key, value } of terms) this.index.add(key, value);
    this.stamps = new Map(rows.map(({ key, stamp }) => [key, stamp]));
    this.calendars = sums.find(({ kind }) => kind === 'calendar')?.total ?? '';
    this.version = version;
  }
}
