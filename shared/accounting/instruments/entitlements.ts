import type { ActionRecord } from '../../../contracts/books/records';
import type { ActionKind } from '../../../contracts/events/instruments';
import { foreign } from '../chart/accounts';
import { type Decimal, decimal, multiply, sum } from '../decimal/decimal';
import type { Flow, Span, Subject } from './kinds/module';
import { netOfTax, taxRateOf } from './kinds/withholding';

type Effect = (action: ActionRecord, subject: Subject, held: Decimal, span: Span) => Partial<Flow>;

function allotted({ perShare }: ActionRecord, { module }: Subject, held: Decimal): Decimal {
  const step = module.allotmentStep;
  return (multiply(held, decimal(perShare), 18) / step) * step;
}

const issued: Effect = (action, subject, held) => ({
  quantities: [[action.into ?? subject.instrument.security, allotted(action, subject, held)]],
});

const ACTIONS: Record<ActionKind, Effect> = {
  'cash-dividend': ({ perShare, currency, payDate, taxRate }, subject, held, { payDay }) => ({
    cash: [
      {
        amount: netOfTax(multiply(held, decimal(perShare)), taxRate ?? taxRateOf(subject, 'dividend')),
        currency: currency ? foreign(currency, subject.terms) : subject.currency,
        due: 'dividend',
        payDate: payDate ?? payDay,
        from: 'income',
      },
    ],
  }),
  bonus: issued,
  rights: issued,
  split: (action, subject, held) => ({
    quantities: [[subject.instrument.security, allotted(action, subject, held) - held]],
  }),
};

/** Locked-up shares get the actions of their listed share, unless they have their own action of that kind. */
export function actionsOn({ instrument }: Subject, actions: readonly ActionRecord[]): ActionRecord[] {
  const own = actions.filter(({ security }) => security === instrument.security);
  const shared = actions.filter(
    ({ security, kind }) => security === instrument.pricedAs && !own.some((action) => action.kind === kind),
  );
  return [...own, ...shared];
}

export const changeIn = (security: string, flows: readonly Flow[]): Decimal =>
  sum(flows, ({ quantities }) => sum(quantities, ([changed, quantity]) => (changed === security ? quantity : 0n)));

/** The income and corporate actions due on the quantity held at the last close, before the day's trades. */
export function openingFlows(subject: Subject, held: Decimal, actions: readonly ActionRecord[], span: Span): Flow[] {
  if (held === 0n) return [];
  const { security, pricedAs, lockedUntil } = subject.instrument;
  const flows: Flow[] = [
    ...(subject.module.income?.(subject, held, span) ?? []),
    ...actionsOn(subject, actions).map((action) => ({
      kind: action.kind,
      event: action.event,
      quantities: [],
      cash: [],
      ...ACTIONS[action.kind](action, subject, held, span),
    })),
  ];
  if (!pricedAs || !lockedUntil || span.through <= lockedUntil) return flows;
  const freed = held + changeIn(security, flows);
  const quantities: Flow['quantities'] = [
    [security, -freed],
    [pricedAs, freed],
  ];
  return [...flows, { kind: 'unlock', event: subject.event ?? '', quantities, cash: [] }];
}

/** What becomes of the quantity that is left after the day's trades, if the instrument has matured. */
export function closingFlows(subject: Subject, held: Decimal, { through, payDay }: Span): Flow[] {
  const { instrument, module, event = '' } = subject;
  if (held === 0n || !module.settle || through < (instrument.maturity ?? '9999')) return [];
  const cash = module.settle(subject, held, payDay).filter(({ amount }) => amount !== 0n);
  return [{ kind: 'maturity', event, quantities: [[instrument.security, -held]], cash }];
}
