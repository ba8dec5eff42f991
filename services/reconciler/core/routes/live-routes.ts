import type { ServerResponse } from 'node:http';
import { mayUseFund, READERS } from '../../../../contracts/api/access';
import type { App } from '../../../../shared/platform/http/app';
import { callerOf } from '../../../../shared/platform/http/guard';
import { HttpError } from '../../../../shared/platform/http/problem';
import type { Reconciler } from '../context/reconciler';

const HEARTBEAT_MS = 10_000;
const STREAMS_A_USER = 50;
const UNSENT_BYTES = 1024 * 1024;

export function addLiveRoutes(app: App, { live }: Reconciler): void {
  const streams = new Map<ServerResponse, string>();
  app.addHook('preClose', async () => {
    for (const stream of streams.keys()) stream.end();
  });

  const schema = {
    summary: 'Server-sent events that say what to read again',
    description:
      'Each `data` is `{kind, fund?, date?}`. The first is `resync`, which also comes whenever some may have been lost.',
    tags: ['funds and days'],
    produces: ['text/event-stream'],
  };
  app.get('/v1/stream', { config: { roles: READERS }, schema, exposeHeadRoute: false }, (request, reply) => {
    let user = callerOf(request);
    if ([...streams.values()].filter((name) => name === user.name).length >= STREAMS_A_USER) {
      throw new HttpError(429, 'rate-limited', `a user may have ${STREAMS_A_USER} streams open on one instance`);
    }
    const stream = reply.hijack().raw;
    stream.writeHead(200, {
      'content-type': 'text/event-stream',
      'cache-control': 'no-store',
      'x-accel-buffering': 'no',
    });
    // A reader that has stalled is cut off. It will connect again and resync.
    const send = (text: string) =>
      stream.writableEnded || stream.writableLength > UNSENT_BYTES ? stream.destroy() : stream.write(text);
    send('retry: 2000\ndata: {"kind":"resync"}\n\n');

    const unsubscribe = live.subscribe((update) => {
      if (update.fund === undefined || mayUseFund(user, update.fund)) send(`data: ${JSON.stringify(update)}\n\n`);
    });
    // A stream outlives the check at its start, so a revoked token or a narrowed user is found out here.
    const heartbeat = setInterval(async () => {
      const current = await request.identify().catch(() => undefined);
      if (!current || !READERS.includes(current.role)) return void stream.end();
      user = current;
      send(':\n\n');
    }, HEARTBEAT_MS);
    streams.set(stream, user.name);
    stream.on('close', () => {
      clearInterval(heartbeat);
      unsubscribe();
      streams.delete(stream);
    });
  });
}
