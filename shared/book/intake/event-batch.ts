import { isUtf8 } from 'node:buffer';
import { setImmediate } from 'node:timers/promises';
import { mayUseFund, type User } from '../../../contracts/api/access';
import type { BookEvent, Refusal } from '../../../contracts/events/events';
import { LIMITS } from '../../../contracts/primitives';
import { parseEvent } from '../../accounting/events/parse-event';
import { PlainTrades } from '../../accounting/trade-columns/plain-trades';
import { append } from '../../base/collections';
import { DomainError } from '../../base/domain-error';
import { contentOf, eachLine, readBlocks } from '../../base/lines';
import type { Refused } from '../../platform/bus/refused';
import type { Arrival } from '../storage/event-blocks';
import { MARKET } from '../storage/tables';

const BYTES_BETWEEN_PAUSES = 1024 * 1024;
const CLOSING_BRACE = 125;

/** An event that is well formed, and that its sender may send. */
export interface Candidate extends Arrival {
  fund: string;
  line: number | undefined;
  /** Absent for a plain trade, which corrects nothing and names no class. */
  parsed?: { event: BookEvent; content: string | Buffer };
}

export const textOf = ({ bytes, start, end }: Arrival): string => bytes.toString('utf8', start, end);

/** What one request, or one fetch from a topic, brings. The bytes that it is given must not change. */
export class EventBatch {
  readonly byFund = new Map<string, Candidate[]>();
  readonly refused: Refused[] = [];
  size = 0;
  private readonly trades = new PlainTrades();

  /** There is no user for a topic, whose writers the broker has already admitted. */
  constructor(readonly user?: User) {}

  addMessage(value: Buffer, origin: string): this {
    if (!isUtf8(value) || !this.addTrade(value, 0, value.length, origin)) this.addEvent(value, origin);
    return this;
  }

  async addLines(body: Buffer, origin: string): Promise<this> {
    let line = 0;
    for await (const block of readBlocks(slicesOf(body), LIMITS.eventBytes)) {
      const isText = isUtf8(block);
      eachLine(block, (start, end) => {
        line++;
        if (isText && this.addTrade(block, start, end, origin, line)) return;
        const content = contentOf(block.subarray(start, end), LIMITS.eventBytes);
        if (content !== '') this.addEvent(content, origin, line);
      });
      if (this.size > LIMITS.batchEvents) {
        const message = `a batch holds at most ${LIMITS.batchEvents} events; send it in parts`;
        throw new DomainError('too-large', 'batch-too-large', message);
      }
    }
    return this;
  }

  refuse(candidate: Candidate, refusal: Refusal): void {
    this.addRefused(candidate.parsed?.content ?? textOf(candidate), candidate.origin, candidate.line, refusal);
  }

  private addTrade(bytes: Buffer, start: number, lineEnd: number, origin: string, line?: number): boolean {
    const trade = this.trades.read(bytes, start, lineEnd);
    if (!trade) return false;
    const { fund = MARKET, date, type } = trade;
    if (!this.mayUse(fund)) return false;
    const id = this.trades.lastId(bytes);
    const end = bytes[lineEnd - 1] === CLOSING_BRACE ? lineEnd : lineEnd - 1;
    this.add({ id, fund, date, type, bytes, start, end, origin, line, parsed: undefined });
    return true;
  }

  private addEvent(content: string | Buffer, origin: string, line?: number): void {
    const read = parseEvent(content);
    const refusal = read.refusal ?? this.refusalIfForbidden(read.event);
    if (refusal) {
      this.size++;
      const shown = this.mayUse(refusal.fund ?? MARKET) ? refusal : { ...refusal, fund: undefined };
      this.addRefused(content, origin, line, shown);
    } else if (!read.refusal) {
      const { event } = read;
      const { id, fund = MARKET, date, type } = event;
      const bytes = Buffer.from(read.text);
      this.add({ id, fund, date, type, bytes, start: 0, end: bytes.length, origin, line, parsed: { event, content } });
    }
  }

  private add(candidate: Candidate): void {
    this.size++;
    append(this.byFund, candidate.fund, candidate);
  }

  private addRefused(content: string | Buffer, origin: string, line: number | undefined, refusal: Refusal): void {
    this.refused.push({ origin, body: Buffer.from(content), refusal: { line, ...refusal } });
  }

  private mayUse(fund: string): boolean {
    return !this.user || mayUseFund(this.user, fund);
  }

  private refusalIfForbidden({ id, fund }: BookEvent): Refusal | undefined {
    if (this.mayUse(fund ?? MARKET)) return undefined;
    const what = fund === undefined ? 'events without a fund, which reach every fund' : `events of fund ${fund}`;
    return { eventId: id, fund, code: 'forbidden', field: 'fund', reason: `${this.user?.name} may not send ${what}` };
  }
}

async function* slicesOf(body: Buffer): AsyncGenerator<Buffer> {
  for (let start = 0; start < body.length; start += BYTES_BETWEEN_PAUSES) {
    if (start > 0) await setImmediate();
    yield body.subarray(start, start + BYTES_BETWEEN_PAUSES);
  }
}
