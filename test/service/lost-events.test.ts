import { TUE } from '../core/small-fund';
import { at, editStore, loadSmallFund, startEmbedded } from './harness';

test('a day that a book closed before it lost events is held past its deadline, until the loss is accepted', async () => {
  const service = await startEmbedded();
  const { admin, folder } = service;
  const inBook = (statements) => service.restart(() => editStore(folder, 'manager-book', statements));
  const day = () => admin.get(`/v1/funds/F1/days/${TUE}`);
  try {
    await loadSmallFund(admin, [], undefined);
    await inBook(`insert into offsets (topic, part, next_offset, lost_from, lost_until)
      values ('twinbook.manager.events', 0, 9, 4, 9); update funds set due_at = 0`);
    await loadSmallFund(admin, undefined, []);
    expect(await day()).toMatchObject({ outcome: 'pending', classes: [{ published: null }] });
    await service.setClock(at(TUE, '23:00'));
    expect(await day()).toMatchObject({ outcome: 'held', classes: [{ published: null }] });
    await inBook('update offsets set loss_accepted_at = 1');
    expect(await day()).toMatchObject({ outcome: 'agreed', classes: [{ published: '1.0000' }] });
  } finally {
    await service.stop();
  }
}, 60_000);
