import { SIDES } from '../../contracts/primitives';
import { generateDemo } from '../../services/cli/demo/generate';
import { initTerms } from '../../services/cli/terms/init';
import { corrected } from '../core/demo-funds';
import { runBooks } from '../core/run-books';
import { at, figuresOf, startEmbedded } from '../service/harness';

test('three weeks of a preset over a year end are the same in the service as in replay, faulty and corrected', async () => {
  const preset = 'overseas-bond';
  const [fund] = generateDemo({ preset, start: '2023-12-20', days: 15, orders: 2, holdings: 7, faults: 15 });
  const service = await startEmbedded({ nowMs: at('2024-01-15', '22:00') });
  const { admin } = service;
  const expectAsReplay = async (feeds) => {
    const { reports } = await runBooks(feeds);
    const served = await Promise.all(reports.map(({ date }) => admin.get(`/v1/funds/DEMO001/days/${date}`)));
    expect(served.map(figuresOf)).toEqual(reports.map(figuresOf));
    expect(served.map(({ date }) => date)).toContain('2023-12-31');
    return served.at(-1);
  };
  try {
    const yaml = initTerms({ preset, fund: 'DEMO001' });
    await admin.call('PUT', '/v1/funds/DEMO001/terms', yaml, { 'content-type': 'application/yaml' });
    for (const side of SIDES) await admin.events(side, fund[side]);
    expect((await expectAsReplay(fund)).outcome).toBe('manager-prevailed');
    for (const side of SIDES) await admin.events(side, fund.corrections[side]);
    expect((await expectAsReplay(corrected(fund))).breaks).toEqual([]);
  } finally {
    await service.stop();
  }
});
