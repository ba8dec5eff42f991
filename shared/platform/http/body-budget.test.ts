import { request } from 'node:http';
import { setTimeout } from 'node:timers/promises';
import Fastify from 'fastify';
import { BodyBudget } from './body-budget';

test('a body waits unread until there is room, which a sender that gives up also leaves', async () => {
  const app = Fastify();
  const budget = new BodyBudget(10);
  const inHand = new Map<unknown, (answer: string) => void>();
  app.post('/', { bodyLimit: 8, preParsing: budget.admit }, (asked) =>
    budget.use(asked, () => new Promise((answer) => inHand.set(asked.body, answer))),
  );
  const url = await app.listen({ host: '127.0.0.1', port: 0 });
  const send = async (body: string, length = body.length) => {
    const headers = { 'content-type': 'text/plain', 'content-length': length };
    const sending = request(url, { method: 'POST', headers, agent: false }).on('error', () => {});
    const arrived = new Promise((resolve) => app.server.once('request', resolve));
    sending.write(body);
    await arrived;
    return sending;
  };
  const expectRead = async (...bodies: string[]) => {
    while (inHand.size < bodies.length) await setTimeout(5);
    await setTimeout(20);
    expect([...inHand.keys()]).toEqual(bodies);
  };
  try {
    const unfinished = await send('a', 6);
    await send('bbbbbb');
    await send('cc');
    await expectRead('cc');
    unfinished.destroy();
    await expectRead('cc', 'bbbbbb');
    await send('ddddd');
    await expectRead('cc', 'bbbbbb');
    inHand.get('bbbbbb')?.('done');
    await expectRead('cc', 'bbbbbb', 'ddddd');
    expect((await fetch(url, { method: 'POST', body: 'x'.repeat(11) })).status).toBe(413);
  } finally {
    app.server.closeAllConnections();
    await app.close();
  }
});
