import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { jsonLines } from '../../../test/core/run-books';
import { buy } from '../../../test/core/small-fund';
import { long } from '../../../test/jest/long';
import { ADMIN, startEmbedded } from '../../../test/service/harness';
import { run } from '../../../test/stack/command';
import { twinbook } from '../../../test/stack/twinbook';

let service;
beforeAll(async () => {
  service = await startEmbedded();
});
afterAll(() => service.stop());

function send(text, flags = ['--url', service.url], variables: Record<string, string> = { TWINBOOK_TOKEN: ADMIN }) {
  const file = join(service.folder, 'events.jsonl');
  writeFileSync(file, text);
  return run(twinbook(['send', file, '--book', 'manager', ...flags], variables));
}

long('a file sent twice is booked once', async () => {
  const text = jsonLines([buy('A', 1), buy('B', 2)]);
  expect(await send(text)).toMatch(/manager\/events: 2 sent, 2 accepted, 0 duplicate, 0 refused/);
  expect(JSON.parse(await send(text, ['--url', `${service.url}/`, '--json']))).toMatchObject({
    accepted: 0,
    duplicate: 2,
  });
});

test('refusals name the line of the file, across blank lines and batches', async () => {
  const trades = Array.from({ length: 10_500 }, (_, index) => buy(`T${index}`, 1));
  const text = `\n{\n\n${jsonLines([...trades, '', { ...trades[0], quantity: '2' }])}`;
  await expect(send(text)).rejects.toThrow(
    /status 2.*10500 accepted.*line 2: refused: this is not JSON.*line 10505: refused: id .* conflicts/s,
  );
});

test.each([
  [undefined, { TWINBOOK_TOKEN: 'wrong' }, /stopped at line 1.*401: the token is unknown.*again/],
  [undefined, {}, /TWINBOOK_TOKEN must be set/],
  [['--url', 'nowhere'], {}, /--url must start with http/],
  [[], {}, /TWINBOOK_KAFKA_BROKERS must be set, or else give --url/],
])('says why it cannot send: %j %j', async (flags, variables, message) => {
  await expect(send(jsonLines([buy('C', 1)]), flags, variables)).rejects.toThrow(message);
});
