import type { Side } from '../primitives';

interface Corrects<Event> {
  book: Side | 'both';
  events: readonly Event[];
  otherBookEvents?: readonly Event[];
}

/** Each book that a correction concerns, with its events. */
export const partsOf = <Event>({ book, events, otherBookEvents }: Corrects<Event>) =>
  (['manager', 'custodian'] as const).flatMap((side) => {
    const own = book === 'both' || book === side ? events : otherBookEvents;
    return own ? [{ book: side, events: own }] : [];
  });

export const breaksOf = (correction: { break?: string; breaks?: readonly string[] }): string[] => [
  ...new Set([correction.break ?? [], correction.breaks ?? []].flat()),
];
