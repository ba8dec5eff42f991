import { sha256 } from '../../../shared/base/digest';
import { TUE, WED } from '../../core/small-fund';
import { at } from '../../service/harness';

/** Routes that advise, lay out or describe the process, and so may rightly answer otherwise in a later version. */
const NOT_OF_RECORD = /\.\w+$|\/(stream|session|suggestions|proposals|cash-forecast|calendars|alert-channels)$/;
/** Sentences may be reworded. */
const PROSE = /^(summary|message|warning|label|title|description)(Zh)?$|^(en|zh)$/;
const ITEMS_OF_A_LIST = 3;

/** Every path that the OpenAPI document and the stored lists lead to, so that a new route is recorded unasked. */
export async function pathsOf(admin) {
  const { paths } = await admin.get('/openapi.json');
  const valuesOf = async (list, name) => {
    if (name === 'fund') return (await admin.all('/v1/funds')).map(({ fund }) => fund);
    if (name === 'date') return [TUE];
    if (name === 'period') return ['2025-02'];
    const { items = [] } = (await admin.call('GET', list)).body;
    return items.slice(0, ITEMS_OF_A_LIST).flatMap((item) => item[name] ?? item.event?.[name] ?? []);
  };
  const fill = async (template) => {
    const [, list, name, rest] = /^(.*?)\/\{(\w+)\}(.*)$/.exec(template) ?? [];
    if (!name) return [template];
    const filled = [];
    for (const value of await valuesOf(list, name))
      filled.push(...(await fill(`${list}/${encodeURIComponent(value)}${rest}`)));
    return filled;
  };
  const found = [];
  for (const [template, { get }] of Object.entries(paths)) {
    if (get && template.startsWith('/v1/') && !NOT_OF_RECORD.test(template)) found.push(...(await fill(template)));
  }
  return found;
}

/** What each path gives: its JSON, or a file's digest. One by one, since reading a register is itself recorded. */
export async function answersOf(client, paths) {
  const answers = {};
  for (const path of paths) {
    const { status, body, bytes } = await client.call('GET', path);
    answers[path] = { status, body: typeof body === 'string' ? sha256(bytes) : body };
  }
  return answers;
}

/** An answer cut down to the fields that were recorded, and with their wording. Lists keep their length. */
export function asRecorded(recorded, now, key = '') {
  if (PROSE.test(key) && typeof recorded === 'string' && typeof now === 'string') return recorded;
  if ([recorded, now].some((value) => value === null || typeof value !== 'object')) return now;
  if (Array.isArray(now)) return now.map((item, index) => asRecorded(recorded[index], item));
  return Object.fromEntries(Object.keys(recorded).map((name) => [name, asRecorded(recorded[name], now[name], name)]));
}

/** Sends `[side, events]` batches on Wednesday evening, and gives each fund's figures for Tuesday and Wednesday. */
export async function figuresAfter({ admin, setClock }, batches) {
  await setClock(at(WED, '20:00'));
  for (const [side, events] of batches) if (events.length > 0) await admin.events(side, events);
  const figures = {};
  for (const { fund } of await admin.all('/v1/funds')) {
    for (const date of [TUE, WED]) {
      const { outcome, classes, breaks, bridge, publication } = await admin.get(`/v1/funds/${fund}/days/${date}`);
      figures[`${fund} ${date}`] = { outcome, classes, breaks, bridge, restatements: publication?.restatements ?? 0 };
    }
  }
  return figures;
}
