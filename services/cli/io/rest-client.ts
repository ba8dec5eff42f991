import type { Static, TSchema } from '@sinclair/typebox';
import { Problem } from '../../../contracts/api/api';
import { InputError, messageOf } from '../../../shared/base/input-error';
import { fits } from '../../../shared/base/schema';
import { VariableReader } from '../../server/environment';

/** Calls a service as the user of TWINBOOK_TOKEN. A call is a GET, unless it carries events. */
export function restClient(address: string) {
  const url = URL.canParse(address) ? new URL(address) : undefined;
  if (!url || !/^https?:$/.test(url.protocol) || url.username || url.password) {
    throw new InputError('usage', '--url must start with http:// or https://, and hold no user name or password');
  }
  const read = new VariableReader(process.env);
  const token =
    read.matching('TOKEN', /^[ -~]+$/, 'ASCII text') ?? read.matching('ADMIN_TOKEN', /^[ -~]+$/, 'ASCII text');
  if (!token) throw read.fault('TOKEN', 'must be set with --url');
  const base = `${url.origin}${url.pathname.replace(/\/$/, '')}`;

  async function call<S extends TSchema>(path: string, schema: S, events?: Buffer): Promise<Static<S>> {
    const answer = await fetch(`${base}${path}`, {
      method: events ? 'POST' : 'GET',
      redirect: 'error',
      headers: { authorization: `Bearer ${token}`, ...(events && { 'content-type': 'application/x-ndjson' }) },
      body: events,
    }).catch((error) => {
      throw new Error(messageOf(error.cause ?? error));
    });
    const body: unknown = await answer.json().catch(() => undefined);
    if (answer.ok && fits(schema, body)) return body;
    throw new Error(
      `it answered ${answer.status}${fits(Problem, body) ? `: ${body.detail}` : ', but not as Twinbook does'}`,
    );
  }
  return { base, call };
}
