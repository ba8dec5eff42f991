import type { StatementItem } from '../../months/rules/statement-line';

/** One book's line, with a figure for each column. */
export interface Row {
  id: string;
  name: string;
  nameZh: string;
  level: number;
  figures: string[];
}

export const rowOf = ({ id, name, nameZh }: StatementItem, level: number, figures: string[]): Row => ({
  id,
  name,
  nameZh,
  level,
  figures,
});
