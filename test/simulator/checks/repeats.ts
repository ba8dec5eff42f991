import { ok } from 'node:assert/strict';
import { bothSides, otherSide, SIDES } from '../../../contracts/primitives';
import { likenessOf, originals, unvoided } from './record';
import { wasAlwaysLive } from './routine';
import { same } from './same';

const hasTwice = (texts) => new Set(texts).size < texts.length;

/** The two signs of a day that was sent again, as the simulator's own record has them. */
function signsOn(run, side, fund, { date, breaks }) {
  const ofDay = originals(run, side, fund).filter((event) => event.date === date);
  const records = ofDay.filter(({ ref }) => ref);
  const counted = records.filter(({ id }) => !id.startsWith('fix-'));
  const counts = ofDay.flatMap(({ eventCount }) => eventCount ?? []);
  const others = unvoided(run, otherSide(side), fund);
  // Equal fills are no copies where the other book has their ref once, and their sum.
  const isConfirmed = ({ ref }) =>
    others.some((other) => other.ref === ref) &&
    !hasTwice(others.filter((other) => other.ref === ref).map(likenessOf)) &&
    !breaks.some((item) => item[`${side}Refs`].includes(ref));
  return {
    copies: hasTwice(records.filter((record) => !isConfirmed(record)).map(likenessOf)),
    over: counts.length > 0 && counted.length > Math.max(...counts),
  };
}

/** Records that came again under new ids are flagged and alert. A book whose refs are all different has no such flag. */
export function checkRepeats(run, fund, served, firing) {
  for (const [date, report] of served) {
    const { flags } = report;
    const name = `${fund.fund} ${date}`;
    const signs = bothSides((side) => signsOn(run, side, fund.fund, report));
    for (const side of SIDES) {
      const flagged = (code) => flags.some((flag) => flag.book === side && flag.code === code);
      const { copies, over } = signs[side];
      ok(!copies || flagged('repeated-ref'), `${name} has records twice in the ${side}'s book, and no flag`);
      // One book alone may be over its count because it was sent late what the other had.
      if (over && (copies || SIDES.every((each) => signs[each].over))) {
        ok(flagged('event-count'), `${name} has more events than the ${side}'s feed counted, and no flag`);
        run.world.count('days over their eventCount');
      }
      const refs = unvoided(run, side, fund.fund).flatMap(({ ref }) => ref ?? []);
      ok(hasTwice(refs) || !(flagged('repeated-ref') || flagged('repeated-later')), `${name} is flagged for no repeat`);
    }
    if (wasAlwaysLive(fund, date) && SIDES.some((side) => signs[side].copies))
      firing.require(fund.fund, ['records-repeated'], date);
    if (!flags.some(({ code }) => /^repeated|event-count/.test(code)))
      firing.forbid(fund.fund, 'records-repeated', date);
  }
}

const DESCRIPTION = ['issuer', 'marginRate', 'rating'];

/** Each day lists what the two books' definitions of the small funds' one security differ in, and no more. */
export function checkReferenceData(run, fund, { closed }, served) {
  if (fund.kind !== 'trading') return;
  const defined = bothSides((side) =>
    unvoided(run, side, fund.fund).filter(({ type }) => type === 'instrument.defined'),
  );
  if (SIDES.some((side) => defined[side].length !== 1)) return;
  const wanted = DESCRIPTION.flatMap((field) => {
    const { manager = null, custodian = null } = bothSides((side) => defined[side][0][field]);
    return manager === custodian ? [] : { field, manager, custodian };
  });
  for (const [date, { referenceReview = [] }] of served) {
    const isInUse = (side) => defined[side][0].date <= date && closed[side].get(date).state.positions.length > 0;
    if (!SIDES.every(isInUse)) continue;
    const listed = referenceReview
      .filter(({ area }) => area === 'instrument')
      .flatMap(({ differences }) => differences);
    same(listed, wanted, `${fund.fund} ${date} does not list the reference data that differs`);
    if (wanted.length > 0) run.world.count('days with reference data to review');
  }
}
