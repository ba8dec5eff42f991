import type { Note } from '../../../contracts/files/statements';

const SHOWN_PER_CODE = 50;

/** The warnings and remarks on a file that could be read. Beyond a limit, notes of one code are only counted. */
export class Notes {
  private readonly kept: Note[] = [];
  private readonly tallies = new Map<string, { level: Note['level']; count: number }>();

  info(code: string, message: string): void {
    this.add({ level: 'info', code, message });
  }

  warn(code: string, message: string): void {
    this.add({ level: 'warning', code, message });
  }

  add(note: Note): void {
    const count = (this.tallies.get(note.code)?.count ?? 0) + 1;
    this.tallies.set(note.code, { level: note.level, count });
    if (count <= SHOWN_PER_CODE) this.kept.push(note);
  }

  list(): Note[] {
    const more = [...this.tallies]
      .filter(([, { count }]) => count > SHOWN_PER_CODE)
      .map(([code, { level, count }]) => ({ level, code, message: `${count - SHOWN_PER_CODE} more notes of ${code}` }));
    return [...this.kept, ...more];
  }
}
