import type { NotChecked } from '../reports/report';
import { type Language, pick } from '../words';
import { explainFileMessage } from './file-messages';
import { AREA_NAMES } from './report-names';
import { explainUncheckedFigures } from './stated-figures';

const WHEN = { weekly: '每周', monthly: '每月' };

/** The name of what was not checked. */
export const uncheckedName = ({ area, certificates, figures }: Omit<NotChecked, 'reason'>): string =>
  certificates ? 'certificates' : figures ? 'stated-figures' : area;

/** The same, as people say it. */
export function uncheckedLabel({ area, certificates, figures }: NotChecked, language: Language): string {
  if (certificates) return pick(['Physical certificates', '实物证券'], language);
  return pick(figures ? ['Figures beside the NAV', '净值以外的指标'] : AREA_NAMES[area], language);
}

export function explainNotChecked({ reason, cadence, certificates, figures }: NotChecked, language: Language): string {
  if (figures) return explainUncheckedFigures(figures, language);
  if (certificates) return pick([reason, '当日应盘点实物证券，但尚无盘点记录'], language);
  if (!cadence) return explainFileMessage(reason, language);
  return pick([reason, `按条款于${WHEN[cadence]}最后一个交易日核对；此前仅提示影响净值的差异`], language);
}
