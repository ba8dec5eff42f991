import { EventEmitter } from 'node:events';
import { noRoom } from './no-room';

/** The table that a statement inserts into or updates. Deletions are ignored, as they never give a job new work. */
export const tableWritten = (statement: string): string | undefined =>
  /\b(?:insert into|update) "?(\w+)/.exec(statement)?.[1];

/** Emits `commit` with the tables that a transaction has written, or `full` if it failed for lack of disk space. */
export class Commits extends EventEmitter<{ commit: [tables: string[]]; full: [] }> {
  private readonly lastWrites = new Map<string, number>();
  private writes = 0;

  wrote(table: string | undefined): void {
    if (table) this.lastWrites.set(table, ++this.writes);
  }

  /**
   * Runs a transaction, then its `afterCommit` actions. Overlapping transactions also report each other's tables, which
   * is harmless.
   */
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
