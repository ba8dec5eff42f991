import type { AnyRecord } from '../../../contracts/books/records';
import { byCodePoint } from '../../base/collections';

type Ordered = Pick<AnyRecord, 'ref' | 'date' | 'event'>;

export const inRefOrder = (a: Ordered, b: Ordered): number =>
  byCodePoint(a.ref, b.ref) || byCodePoint(a.date, b.date) || byCodePoint(a.event, b.event);
