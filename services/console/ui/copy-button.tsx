import { useEffect, useState } from 'react';
import { t } from '../text/language';

/** The newer clipboard API is missing on a page served over plain HTTP, as on many firms' own networks. */
function copy(text: string): boolean {
  const fill = (event: ClipboardEvent) => {
    event.clipboardData?.setData('text/plain', text);
    event.preventDefault();
  };
  document.addEventListener('copy', fill);
  const copied = document.execCommand('copy');
  document.removeEventListener('copy', fill);
  return copied;
}

export function CopyButton({ text, label }: { text: string; label: string }) {
  const [copied, setCopied] = useState<boolean>();
  useEffect(() => {
    if (!copied) return;
    const timer = setTimeout(() => setCopied(undefined), 2000);
    return () => clearTimeout(timer);
  }, [copied]);
  return (
    <span>
      <span role="status" className="quiet">
        {copied && t('Copied', '已复制')}
        {copied === false && t('Select it and copy by hand', '请选中后手工复制')}
      </span>{' '}
      <button type="button" aria-label={label} onClick={() => setCopied(copy(text))}>
        {t('Copy', '复制')}
      </button>
    </span>
  );
}
