import { EventEmitter } from 'node:events';
import { noRoom } from './room';

/** The table to which a statement may add work. A deletion adds none. */
export const tableWritten = (statement: string): string | undefined =>
  /\b(?:insert into|update) "?(\w+)/.exec(statement)?.[1];

/** Says how a store's transactions end: which tables one has written, or that there was no room for it. */
export class Commits extends EventEmitter<{ commit: [tables: string[]]; full: [] }> {
  private readonly lastWrites = new Map<string, number>();
  private writes = 0;

  wrote(table: string | undefined): void {
    if (table) this.lastWrites.set(table, ++this.writes);
  }

  /** Runs a transaction, and then its actions. Where transactions overlap, each also names the others' tables. */
  async watch<T>(commit: (afterCommit: (action: () => void) => void) => Promise<T>): Promise<T> {
    const before = this.writes;
    const actions: (() => void)[] = [];
    const result = await commit((action) => actions.push(action)).catch((error) => {
      if (noRoom(error)) this.emit('full');
      throw error;
    });
    for (const action of actions) action();
    const tables = [...this.lastWrites].flatMap(([table, last]) => (last > before ? table : []));
    if (tables.length > 0) this.emit('commit', tables);
    return result;
  }
}
