import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { isMap, isScalar, isSeq, parseDocument } from 'yaml';
import { PRESETS } from '../../../contracts/presets';
import { Terms } from '../../../contracts/terms/terms';
import { parseTerms } from '../../../shared/accounting/terms/parse-terms';
import { long } from '../../../test/jest/long';
import { scratchFolder, startEmbedded } from '../../../test/service/harness';
import { writeDemo } from '../demo/write';
import { replay } from '../replay/replay';
import { initTerms } from './init';

const NAMES = PRESETS.map(({ id }) => id);
const SOURCE = /^ (§\d+\S*|DEFAULT).*: \S/;

/** The paths of the printed values that no citation or default mark stands over. */
function unmarked(node, path) {
  if (!isMap(node) && !isSeq(node)) return [path];
  return node.items.flatMap((item, index) => {
    const [head, value, name] = isMap(node) ? [item.key, item.value, item.key.value] : [item, item, index];
    // The parser gives a first item's comment to its collection.
    const comment = head.commentBefore ?? (index === 0 ? node.commentBefore : undefined);
    const opensMap = isSeq(node) && !isScalar(value) && !value.flow;
    if (opensMap) return unmarked(Object.assign(value, { commentBefore: comment }), `${path}.${name}`);
    return SOURCE.test(comment ?? '') ? [] : unmarked(value, `${path}.${name}`);
  });
}

test.each(NAMES)('%s: every printed setting cites a chapter or is marked as a default', (preset) => {
  const text = initTerms({ preset, fund: 'F1' });
  expect(unmarked(parseDocument(text).contents, '')).toEqual(['.fund']);
  expect(unmarked(parseDocument(text.replace(/.*\n(?= +custody:)/, '')).contents, '')).toContain('.fees.custody');
});

test.each(NAMES)('%s: the YAML and the JSON are the same terms', (preset) => {
  const json = initTerms({ preset, fund: '000001', json: true });
  expect(parseTerms(Buffer.from(initTerms({ preset, fund: '000001' })))).toEqual([JSON.parse(json)]);
});

test.each(NAMES)('%s: it has every group of settings, and replay takes it as it is printed', async (preset) => {
  const own = ['name', 'otherNames', 'manager', 'effectiveFrom', 'withholding', 'tailClause', 'method'];
  const printed = JSON.parse(initTerms({ preset, fund: 'F1', json: true }));
  expect(Object.keys(Terms.properties).filter((key) => !(key in printed || own.includes(key)))).toEqual([]);

  const dir = scratchFolder();
  const output = jest.spyOn(process.stdout, 'write').mockImplementation(() => true);
  try {
    const [{ fund, folder }] = await writeDemo(dir, { preset, days: 2, orders: 1, holdings: 2 });
    const [terms, manager, custodian] = ['terms.yaml', 'manager.jsonl', 'custodian.jsonl'].map((name) =>
      join(folder, name),
    );
    writeFileSync(terms, initTerms({ preset, fund }));
    expect(await replay({ terms, manager, custodian, json: true })).toBe(0);
    expect(JSON.parse(output.mock.lastCall[0]).days).toHaveLength(2);
  } finally {
    output.mockRestore();
    rmSync(dir, { recursive: true });
  }
});

long('the terms route takes each as it is printed', async () => {
  const service = await startEmbedded();
  try {
    for (const preset of NAMES) {
      const url = `/v1/funds/${preset}/terms`;
      const yaml = initTerms({ preset, fund: preset });
      expect((await service.admin.call('PUT', url, yaml, { 'content-type': 'application/yaml' })).status).toBeLessThan(
        300,
      );
      expect((await service.admin.get(url)).versions).toEqual([
        { ...JSON.parse(initTerms({ preset, fund: preset, json: true })), method: 2 },
      ]);
    }
  } finally {
    await service.stop();
  }
});

test("a fund's code stays text, and a bad one or an unknown preset is refused", () => {
  const fund = '#1: [甲]';
  expect(parseTerms(Buffer.from(initTerms({ preset: 'select-mixed', fund })))[0].fund).toBe(fund);
  expect(() => initTerms({ preset: 'select-mixed', fund: ' F1' })).toThrow('fund must be text');
  expect(() => initTerms({ preset: 'bond', fund: 'F1' })).toThrow('use one of flexible-mixed, overseas-bond');
});
