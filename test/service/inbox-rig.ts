import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { changed, termsOf } from '../../services/cli/demo/tables/model';
import { daysOf } from '../../services/cli/demo/tables/next-day';
import { tableOf } from '../../services/cli/demo/tables/table';
import { smallFund } from '../tables/samples';
import { at, eventually, scratchFolder, startEmbedded } from './harness';

/** The evening of the third of `daysFor`. */
export const EVENING = at('2025-03-31', '18:00');

let funds = 0;
/** A fund that no other test has, on Thursday 27, Friday 28 and Monday 31 March 2025, and on the Tuesday to come. */
export const daysFor = (changes = {}) =>
  daysOf(smallFund({ name: `青岚稳进${++funds}号`, code: `QL${String(funds).padStart(4, '0')}`, ...changes }), 4);

/** Each side's own file of the same figures. */
export const fileFor = (side, fund) => tableOf(fund, side === 'manager' ? { dialect: 'dotted' } : {});
export const repriced = (fund, price = '99.00') => changed(fund, ({ shares }) => Object.assign(shares[0], { price }));

export function dropInto(folder, path, bytes) {
  mkdirSync(dirname(join(folder, path)), { recursive: true });
  writeFileSync(join(folder, path), bytes);
}

/** Sends files, given by name, as a browser's form does. */
export async function postFiles(client, side, files: Record<string, Buffer | string>) {
  const form = new FormData();
  for (const [name, bytes] of Object.entries(files)) form.append('files', new Blob([Buffer.from(bytes)]), name);
  const request = new Response(form);
  const headers = { 'content-type': request.headers.get('content-type') };
  return client.post(`/v1/inbox/${side}`, Buffer.from(await request.arrayBuffer()), headers);
}

/** The single process with an inbox folder. */
export async function startInbox({ watching = true } = {}) {
  const inbox = scratchFolder();
  const variables = watching ? { TWINBOOK_INBOX: inbox, TWINBOOK_INBOX_QUIET_MS: '100' } : {};
  const service = await startEmbedded({ nowMs: EVENING, variables });
  const { admin } = service;
  const file = (id) => admin.get(`/v1/inbox/files/${id}`);
  const send = async (side, bytes, name = 'table.csv', client = admin) =>
    file((await postFiles(client, side, { [name]: bytes })).batch);
  return {
    service,
    admin,
    inbox,
    file,
    /** Sends one file by the route, and gives what has become of it. */
    send,
    table: (side, fund) => send(side, fileFor(side, fund), `${fund.code} ${fund.date}.csv`),
    addFund: (fund, changes = {}) => admin.put(`/v1/funds/${fund.code}/terms`, { ...termsOf(fund), ...changes }),
    report: (fund) => admin.get(`/v1/funds/${fund.code}/days/${fund.date}`),
    async place(id, placing = {}, client = admin) {
      await client.post(`/v1/inbox/files/${id}/place`, placing);
      return file(id);
    },
    drop: (path, bytes) => dropInto(inbox, path, bytes),
    /** Waits until the inbox lists that many files of a name and has dealt with them. Oldest first. */
    taken: (name, count = 1) =>
      eventually(async () => {
        await service.settle();
        const files = (await admin.all('/v1/inbox/files')).filter((each) => each.name === name).reverse();
        expect(files.filter(({ status }) => status !== 'received')).toHaveLength(count);
        return files;
      }, 15_000),
    async stop() {
      await service.stop();
      rmSync(inbox, { recursive: true, force: true });
    },
  };
}
