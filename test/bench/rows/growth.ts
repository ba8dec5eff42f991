import { type Fund, generate, oneFund } from '../data';
import { closing, serveFund } from '../drive/closes';
import { checkFunds } from '../drive/served-reports';
import { inScratch, servingFolder } from '../drive/service';
import { replay } from '../drive/timed';
import { untilQuiet } from '../drive/usage';
import { alternating, median } from '../results/statistics';
import { count, type Result, type Row, scaled } from '../row';

const tenfold = (
  work: string,
  larger: { seconds: number }[],
  name: string,
  smaller: { seconds: number }[],
): Result => ({
  work,
  unit: 's',
  figure: median(larger, 'seconds'),
  baseline: { name, figure: median(smaller, 'seconds') },
  target: 12,
});

/** Take-on and one day of each fund, on a new service. */
const serveFunds = (funds: Fund[], profiles?: string) =>
  inScratch((data) =>
    servingFolder(data, profiles, async (single) => {
      const close = closing(funds, 0);
      for (const fund of funds) await single.client.setTerms(fund);
      await untilQuiet(single.pid);
      const { began, ended } = await close(single);
      await checkFunds(single.client, funds);
      return { seconds: (ended - began) / 1000 };
    }),
  );

export const growthRow: Row = async (settings) => {
  const { runs = 1, profiles } = settings;
  const shape = { days: 5, orders: scaled(4000, settings, 10), holdings: 300, faults: 50, start: '2025-01-02' };
  const small = await oneFund(shape);
  const measure = async (fund: Fund, profiled?: string) => {
    const { reports, seconds } = await replay(fund, profiled);
    return { replay: seconds, serve: (await serveFund(fund, reports, { profiles: profiled })).seconds };
  };
  const longer = await oneFund({ ...shape, days: 10 * shape.days });
  const busier = await oneFund({ ...shape, orders: 10 * shape.orders });
  const few = scaled(30, settings);
  const funds = await generate({ funds: 10 * few, days: 1, orders: 200, holdings: 300 });
  const [ofSmall, ofLonger, ofBusier, ofFew, ofMany] = await alternating(
    runs,
    () => measure(small),
    () => measure(longer, profiles),
    () => measure(busier, profiles),
    () => serveFunds(funds.slice(0, few)),
    () => serveFunds(funds, profiles),
  );
  const results = (['replay', 'serve'] as const).flatMap((command) => {
    const of = (measured: typeof ofSmall) => measured.map((each) => ({ seconds: each[command] }));
    return [
      tenfold(`${command}, ${longer.dates.length} days`, of(ofLonger), `${shape.days} days`, of(ofSmall)),
      tenfold(`${command}, ${count(10 * shape.orders)} orders a day`, of(ofBusier), count(shape.orders), of(ofSmall)),
    ];
  });
  return [...results, tenfold(`serve, ${funds.length} funds`, ofMany, `${few} funds`, ofFew)];
};
