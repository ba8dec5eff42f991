import { changed } from '../../services/cli/demo/tables/model';
import { tableOf } from '../../services/cli/demo/tables/table';
import { comparisonGrids } from '../../services/reconciler/core/exports/comparison-grids';
import { compareFiles } from '../../services/reconciler/engine/tables/compare-files';
import { summarise } from '../../services/reconciler/engine/tables/summarise';
import { printedPage } from '../../shared/formats/grids/printed-page';
import { read } from '../statements/samples';
import { moneyFund } from '../tables/samples';
import { launch } from './browser';

/** A4 on its side, less the page's margins, in CSS pixels. */
const PAPER = { width: 1016, height: 688 };

test.each(['en', 'zh'])(
  "a comparison's page fits the paper, with long names and large figures (%s)",
  async (language) => {
    const fund = moneyFund({ name: `${'青岚日日盈'.repeat(5)}_${'QL0900'.repeat(20)}` });
    const other = changed(fund, ({ cash }) => (cash[0].balance = '987654321098.76'));
    const [manager, custodian] = [fund, other].map((each) => [
      { name: 'valuation_tables/'.repeat(12), ...read(tableOf(each)) },
    ]);
    const unread = [{ book: 'manager', file: 'x'.repeat(250), reason: 'the file is empty' }];
    const grids = comparisonGrids(summarise(compareFiles({ manager, custodian }), unread), language);
    const browser = await launch();
    try {
      const page = await browser.newPage({ viewport: PAPER });
      await page.emulateMedia({ media: 'print' });
      await page.setContent(printedPage('', grids, language));
      expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(PAPER.width);
    } finally {
      await browser.close();
    }
  },
);
