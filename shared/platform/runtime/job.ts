/** Background work. It does one small step, and says whether it found anything to do. */
export interface Job {
  (): Promise<boolean>;
  /** The table in which it finds its work. A commit that writes to this table wakes it. */
  table: string;
}

export const watching = (table: string, step: () => Promise<boolean>): Job => Object.assign(() => step(), { table });
