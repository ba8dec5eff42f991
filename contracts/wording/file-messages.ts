import type { Language } from '../words';
import { COMPARISON_PHRASES } from './comparison-phrases';
import { translatorOf } from './phrases';
import { READER_PHRASES } from './reader-phrases';
import { TABLE_PHRASES } from './table-phrases';

const inChinese = translatorOf([...READER_PHRASES, ...COMPARISON_PHRASES, ...TABLE_PHRASES]);

/** A message about a file or a comparison of files. One that has no phrase stays in English, so nothing is lost. */
export const explainFileMessage = (message: string, language: Language): string =>
  language === 'en' ? message : (inChinese(message) ?? message);
