import {
  type Cure,
  type LimitOf,
  type Part,
  type Rule,
  type Selection,
  supervisionOf,
} from '../../../contracts/terms/limits';
import type { Terms } from '../../../contracts/terms/terms';
import { InputError } from '../../base/input-error';
import { requireDistinct } from '../../base/schema';
import { decimal, integer } from '../decimal/decimal';

type Faults = Generator<[field: string, reason: string]>;

/** Refuses limits that fit their schema but cannot mean what was intended. */
export function checkLimits(terms: Terms, code: string): void {
  requireDistinct(terms.limits?.map(({ id }) => id) ?? [], code, (index) => `limits[${index}].id`);
  for (const [field, reason] of faultsOf(terms)) throw new InputError(code, `${field} ${reason}`, field);
}

function* under(path: string, faults: Faults): Faults {
  for (const [field, reason] of faults) yield [field ? `${path}.${field}` : path, reason];
}

function* faultsOf(terms: Terms): Faults {
  const { cure, openPeriods, vehicle } = supervisionOf(terms);
  const periodic = vehicle === 'periodic-open';
  yield* under('supervision.cure', cureFaults(cure, false));
  if (openPeriods && !periodic) yield ['supervision.openPeriods', 'needs supervision.vehicle to be periodic-open'];
  for (const [index, { from, until }] of openPeriods?.entries() ?? []) {
    if (until < from) yield [`supervision.openPeriods[${index}].until`, `is before its from, ${from}`];
  }
  for (const [index, limit] of terms.limits?.entries() ?? []) {
    if (limit.shape !== 'manual') yield* under(`limits[${index}]`, ruleFaults(limit, periodic));
  }
}

function* cureFaults({ rule, within }: Cure, onRating: boolean): Faults {
  const timed = rule !== 'none' && rule !== 'add-no-more';
  if (timed && within === undefined) yield ['within', `is missing; the rule ${rule} needs a number`];
  if (!timed && within !== undefined) yield ['within', `has no meaning under the rule ${rule}`];
  if (rule === 'months-from-rating' && !onRating) yield ['rule', `can be ${rule} only in a limit with must.minRating`];
}

function* ruleFaults(rule: Rule, periodic: boolean): Faults {
  if (rule.cure) yield* under('cure', cureFaults(rule.cure, rule.shape === 'condition' && !!rule.must.minRating));
  const lifted = rule.liftedAroundOpenMonths !== undefined;
  if (rule.openOnly && lifted) yield ['openOnly', 'cannot go with liftedAroundOpenMonths: the limit would never bind'];
  if ((rule.openOnly || lifted) && !periodic)
    yield [lifted ? 'liftedAroundOpenMonths' : 'openOnly', 'needs supervision.vehicle to be periodic-open'];
  if ('holdings' in rule) yield* under('holdings', selectionFaults(rule.holdings));
  if ('trades' in rule) yield* under('trades', selectionFaults(rule.trades));
  if (rule.shape === 'ratio') yield* ratioFaults(rule);
  else if (rule.shape === 'condition') {
    if (Object.keys(rule.must).length === 0) yield ['must', 'is empty; give be, minRating, maxTermMonths or minCover'];
    if (rule.must.be) yield* under('must.be', selectionFaults(rule.must.be));
    yield* boundFaults('must.minCover', rule.must.minCover, 3);
  } else if (rule.shape !== 'party') yield* boundFaults('max', rule.max, rule.shape === 'dealing' ? 3 : 1);
}

/** A percentage typed as a ratio would make a limit that nothing can breach. */
function* boundFaults(field: string, bound: string | undefined, most: number): Faults {
  if (bound !== undefined && decimal(bound) > integer(most))
    yield [field, `is ${bound}, which is over ${most}00%; write a ratio, such as "0.10" for 10%`];
}

function* ratioFaults({ sum, against, of, min, max, per }: LimitOf<'ratio'>): Faults {
  if (min === undefined && max === undefined) yield ['max', 'is missing; give min, max or both'];
  if (min && max && decimal(min) > decimal(max)) yield ['min', `is ${min}, which is above max, ${max}`];
  yield* boundFaults('min', min, 2);
  yield* boundFaults('max', max, per ? 1 : 2);
  if (!of && !against) yield ['of', "is missing; give one of the fund's figures, or a sum in against"];
  if (of && against) yield ['against', 'cannot go with of; give one of them'];
  if (per && min) yield ['min', 'cannot go with per, as what is not held would escape it'];
  for (const [index, part] of sum.entries()) {
    yield* under(`sum[${index}]`, partFaults(part));
    if (per && !part.holdings) yield [`sum[${index}]`, 'must be holdings, as per groups nothing else'];
  }
  for (const [index, part] of against?.entries() ?? []) yield* under(`against[${index}]`, partFaults(part));
}

function* partFaults({ holdings, cash, figure, measure }: Part): Faults {
  if ([holdings, cash, figure].filter(Boolean).length !== 1)
    yield ['', 'must have exactly one of holdings, cash and figure'];
  if (measure && !holdings) yield ['measure', 'is only for holdings'];
  if (holdings) yield* under('holdings', selectionFaults(holdings));
}

function* selectionFaults({ or, except, ...filter }: Selection): Faults {
  if (or && Object.keys(filter).length === 0)
    yield ['or', 'needs a filter beside it, as an empty one takes everything'];
  for (const [name, filters = []] of Object.entries({ or, except })) {
    const empty = filters.findIndex((each) => Object.keys(each).length === 0);
    if (empty >= 0) yield [`${name}[${empty}]`, 'is empty, so it fits everything'];
  }
}
