import type { NotChecked } from '../reports/report';
import { type Language, pick } from '../words';
import { explainFileMessage } from './file-messages';

const WHEN = { weekly: '每周', monthly: '每月' };

/** The name of what was not checked. */
export const uncheckedName = ({ area, certificates }: Pick<NotChecked, 'area' | 'certificates'>): string =>
  certificates ? 'certificates' : area;

export function explainNotChecked({ reason, cadence, certificates }: NotChecked, language: Language): string {
  if (certificates) return pick([reason, '当日应盘点实物证券，但尚无盘点记录'], language);
  if (!cadence) return explainFileMessage(reason, language);
  return pick([reason, `按条款于${WHEN[cadence]}最后一个交易日核对；此前仅提示影响净值的差异`], language);
}
