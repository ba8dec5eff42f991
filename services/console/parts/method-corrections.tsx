import type { FundMethod } from '../../../contracts/terms/methods';
import { language, t } from '../text/language';

export function MethodCorrections({ method, corrects }: FundMethod['newer'][number]) {
  if (corrects.length === 0)
    return (
      <p>
        {t(`Method ${method} changes no figure in this release.`, `在当前版本中，核算方法 ${method} 不改变任何数值。`)}
      </p>
    );
  return (
    <div>
      {t(`Method ${method} corrects:`, `核算方法 ${method} 更正了：`)}
      <ul>
        {corrects.map((each) => (
          <li key={each.en}>{each[language()]}</li>
        ))}
      </ul>
    </div>
  );
}
