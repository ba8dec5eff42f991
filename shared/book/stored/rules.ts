import { type Rules, rulesOf } from '../../accounting/terms/rules';
import { TermsHistory } from '../../accounting/terms/terms-history';
import { getSetting } from '../../platform/settings/settings';
import type { CommonTables } from '../../platform/store/common-tables';
import type { Reader } from '../../platform/store/store';

/** A fund's terms and calendar, from the settings that every service stores. Undefined until it has terms. */
export async function loadRules(reader: Reader<CommonTables>, fund: string): Promise<Rules | undefined> {
  const versions = await getSetting(reader, 'terms', fund);
  if (!versions) return undefined;
  const terms = new TermsHistory(versions);
  return rulesOf(terms, (await getSetting(reader, 'calendar', terms.latest.calendar)) ?? []);
}
