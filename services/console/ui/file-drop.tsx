import { useRef } from 'react';
import { t } from '../text/language';

/** A form's file field that also takes a file dropped anywhere on it. */
export function FileDrop({ label, name, multiple }: { label: string; name: string; multiple?: boolean }) {
  const input = useRef<HTMLInputElement>(null);
  return (
    <label
      className="drop"
      onDragOver={(event) => event.preventDefault()}
      onDrop={(event) => {
        event.preventDefault();
        const { files } = event.dataTransfer;
        if (input.current && (multiple || files.length === 1)) input.current.files = files;
      }}
    >
      <b>{label}</b>
      <small>
        {multiple
          ? t('Drop files here, or choose them.', '将文件拖到此处，或点击选择，可多选。')
          : t('Drop one file here, or choose it.', '将一个文件拖到此处，或点击选择。')}
      </small>
      <input ref={input} type="file" name={name} multiple={multiple} required />
    </label>
  );
}

export const fileIn = (form: HTMLFormElement, name: string) => new FormData(form).get(name) as File;

export const Progress = ({ share }: { share?: number }) =>
  share !== undefined && (
    <label>
      <progress value={share < 1 ? share : undefined} />{' '}
      {share < 1 ? t('Sending…', '上传中…') : t('Reading…', '解析中…')}
    </label>
  );
