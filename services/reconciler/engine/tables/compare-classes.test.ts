import { compared } from '../../../../test/tables/compared';
import { smallFund } from '../../../../test/tables/samples';
import { changed } from '../../../cli/demo/tables/model';
import { rowsOf } from '../../../cli/demo/tables/rows';
import { fileOf, tableOf } from '../../../cli/demo/tables/table';

test.each(['青岚C类资产混合', '青岚累计优选混合', '青岚增长率混合'])(
  'the classes of %s are found in both dialects',
  (name) => {
    const fund = smallFund({ name });
    const [report] = compared(fund, tableOf(fund, { dialect: 'dotted' }));
    expect([report.outcome, report.classes.map((item) => item.class)]).toEqual(['agreed', ['A', 'C']]);
  },
);

test('classes whose names do not pair are not agreed if their unit NAVs differ', () => {
  const renamed = (fund) =>
    fileOf(
      rowsOf(fund).map((cells) =>
        cells.map((cell) => cell.replace(/([AC])类$/, (_, id) => (id === 'A' ? 'X类' : 'Y类'))),
      ),
    );
  const shifted = changed(smallFund(), ({ classes: [a, c] }) => {
    [a.netAssets, c.netAssets] = ['6100000.00', '3900000.00'];
  });
  expect(compared(smallFund(), renamed(smallFund()))[0].outcome).toBe('agreed');
  const [report] = compared(smallFund(), renamed(shifted));
  expect(report.outcome).not.toBe('agreed');
});
