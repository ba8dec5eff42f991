import { type Filters, withQuery } from '../api/client';
import { language, t } from '../text/language';

/** `path` has no extension. */
export function Downloads({ path, filters = {}, printable }: { path: string; filters?: Filters; printable?: boolean }) {
  const file = (extension: string) => withQuery(`${path}.${extension}`, { ...filters, language: language() });
  return (
    <>
      {['xlsx', 'csv'].map((extension) => (
        <a key={extension} href={file(extension)} download>
          {t(`Download (${extension})`, `下载（${extension}）`)}
        </a>
      ))}
      {printable && (
        <a href={file('html')} target="_blank" rel="noreferrer">
          {t('Page to print and sign', '打印签字页')}
        </a>
      )}
    </>
  );
}
