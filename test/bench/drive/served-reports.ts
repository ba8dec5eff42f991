import type { DayReport } from '../../../contracts/reports/report';
import { checkPlanted, checkSame } from '../checks';
import type { Fund } from '../data';
import type { Client } from './client';
import { replay } from './timed';

export async function reportsOf(client: Client, { fund, dates }: Fund): Promise<DayReport[]> {
  const reports = [];
  for (const date of dates) reports.push(await client.get<DayReport>(`/v1/funds/${fund}/days/${date}`));
  return reports;
}

/** Every fund must show its planted faults. The last three, one of each kind that the demo makes, are replayed too. */
export async function checkFunds(client: Client, funds: readonly Fund[]): Promise<void> {
  for (const fund of funds) checkPlanted(fund, await reportsOf(client, fund));
  for (const fund of funds.slice(-3)) checkSame(await reportsOf(client, fund), (await replay(fund)).reports);
}
