import { buy, closed, opened, priced, TUE, termsWith } from '../core/small-fund';
import { at, eventually } from './harness';

/**
 * One bad evening from start to end. The same steps run on the single process and on the cluster.
 * `system` gives an administrator's client, a way to feed a book, the clock, `verify`, and SQL on a book's store.
 */
export async function badEvening({ admin, feed, setClock, restart, verify, forgeManagersTrade }, pager) {
  const day = `/v1/funds/F1/days/${TUE}`;
  const expectSoon = (read, expected) => eventually(async () => expect(await read()).toMatchObject(expected));
  const managersOperator = await admin.addUser('manager-desk', 'manager-operator', ['F1']);
  const custodiansOperator = await admin.addUser('custodian-desk', 'custodian-operator', ['F1']);
  await admin.put('/v1/funds/F1/terms', termsWith({ precedenceClause: '§8(5)' }));

  // The manager books 10,000 shares at 9.70 and the custodian at 10.00: 3,000 on a fund of 1,000,000.
  for (const [side, price] of Object.entries({ manager: '9.70', custodian: '10.00' })) {
    await feed(side, [
      opened(),
      buy('T1', 10_000, price, { id: 'trade' }),
      priced({ AAA: '10.00' }),
      closed(TUE, { eventCount: 2 }),
    ]);
  }
  await expectSoon(() => admin.get(day), { outcome: 'pending', classes: [{ level: 'report', published: null }] });
  await expectSoon(() => pager.heard, [{ status: 'firing', severity: 'critical', reasons: ['nav-difference'] }]);
  expect(pager.heard[0].details).toContainEqual(
    expect.stringMatching(/^Trade in AAA: gross value is 97000.00 .* 3000.00\.$/),
  );
  expect(pager.heard[0].link).toMatch(new RegExp(`^http.*F1.*${TUE}`));

  await restart();
  await setClock(at(TUE, '21:00'));
  await expectSoon(() => admin.get(day), { outcome: 'manager-prevailed', classes: [{ published: '1.0030' }] });
  const { publication } = await admin.get(`${day}/publication`);
  expect(publication).toMatchObject({
    basis: 'deadline',
    clause: '§8(5)',
    custodian: [{ unitNav: '1.0000' }],
    dissent: expect.any(String),
  });
  await expectSoon(() => pager.heard, [{}, { reasons: ['nav-difference', 'manager-prevailed'] }]);

  const [root] = await custodiansOperator.all('/v1/breaks?root=true');
  const { events, preview } = (await custodiansOperator.get(`/v1/breaks/${root.id}/proposals`)).items.find(
    ({ book }) => book === 'manager',
  );
  expect(preview.days).toMatchObject([{ outcome: 'agreed', classes: [{ manager: { unitNav: '1.0000' } }] }]);
  const change = {
    kind: 'correction',
    book: 'manager',
    events,
    break: root.id,
    reason: "The broker's note says 10.00",
  };
  const { id } = await custodiansOperator.post('/v1/funds/F1/approvals', change);
  expect((await custodiansOperator.call('POST', `/v1/approvals/${id}/approve`)).status).toBe(403);
  await managersOperator.post(`/v1/approvals/${id}/approve`);

  await expectSoon(() => admin.get(day), {
    outcome: 'agreed',
    breaks: [],
    classes: [{ published: '1.0030', manager: { unitNav: '1.0000' } }],
  });
  const history = await admin.get(`${day}/publication`);
  expect(history.publication).toEqual(publication);
  expect(history.restatements).toMatchObject([
    { grades: [{ published: '1.0030', corrected: '1.0000', level: 'report' }] },
  ]);
  await expectSoon(() => pager.heard, [{}, {}, { status: 'resolved' }]);
  expect(new Set(pager.heard.map((notice) => notice.id)).size).toBe(1);
  expect(await admin.all('/v1/alerts')).toMatchObject([{ status: 'resolved' }]);
  expect(await admin.all('/v1/audit?kind=nav.published')).toHaveLength(1);

  expect(await verify()).toMatchObject({ status: 0, stdout: expect.stringContaining('Intact: 4 chains') });
  await forgeManagersTrade('9.70', '10.00');
  expect(await verify()).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('manager-book/F1: record 2, trade.executed of'),
  });
}
