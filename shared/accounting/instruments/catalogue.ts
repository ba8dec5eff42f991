import type { BookState, Close, Definition } from '../../../contracts/books/closed-day';
import type { Instrument } from '../../../contracts/events/instruments';
import type { Terms } from '../../../contracts/terms/terms';
import { indexBy } from '../../base/collections';
import { foreign } from '../chart/accounts';
import type { Subject } from './kinds/module';
import { moduleOf } from './modules';

/** One book's reference data and prices on one day. */
export class Catalogue {
  readonly definitions: ReadonlyMap<string, Definition>;
  readonly closes: ReadonlyMap<string, Close>;

  constructor(
    { instruments = [], closes }: Pick<BookState, 'instruments' | 'closes'>,
    readonly terms: Terms,
  ) {
    this.definitions = indexBy(instruments, ({ security }) => security);
    this.closes = indexBy(closes, ({ security }) => security);
  }

  subject(security: string): Subject {
    const { terms } = this;
    const definition = this.definitions.get(security);
    const instrument = definition ?? { security, kind: 'share', currency: terms.currency };
    return {
      instrument,
      module: moduleOf(instrument.kind),
      event: definition?.origin.event,
      currency: foreign(instrument.currency, terms),
      close: this.closeFor(instrument),
      terms,
    };
  }

  /**
   * A security that is priced off another uses its own price only if that was agreed, or is a model price at least as
   * recent.
   */
  closeFor(instrument: Instrument): Close | undefined {
    const own = this.closes.get(instrument.security);
    const other = moduleOf(instrument.kind).pricedOff?.(instrument, this.terms);
    if (other === undefined || other === instrument.security || own?.source === 'agreed') return own;
    const listed = this.closes.get(other);
    return own?.source === 'technique' && own.date >= (listed?.date ?? '') ? own : listed;
  }
}
