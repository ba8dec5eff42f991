import { SIDES } from '../../../contracts/primitives';
import type { ComparedDay, Comparison, Unpaired } from '../../../contracts/reports/comparison';
import { quoted } from '../../../shared/base/input-error';
import { renderReport } from '../io/report-text';
import { section } from '../io/text-layout';

export const unpairedLine = ({ book, files, kind, subject, date, reason }: Unpaired): string =>
  `No partner: ${files.join(', ')} (${book}, ${kind}${subject ? ` of ${quoted(subject)}` : ''}, ${date ?? 'no date'}): ${reason}`;

function renderDay(day: ComparedDay, all: boolean): string {
  const doubts = day.doubts.map(({ book, message }) => `${book}: ${message}`);
  const matched = day.matched.map(({ area, pass, count }) => `${area}, by ${pass}: ${count}`);
  const lines = [
    ...section('Doubts about the files', doubts, all),
    ...section('Matched', matched, all),
    ...section('Compared', [...SIDES.map((side) => `${side}: ${day.files[side].join(', ')}`), ...day.assumptions], all),
  ];
  return `${renderReport(day, all, day.measure)}${lines.map((line) => `${line && '  '}${line}\n`).join('')}\n`;
}

export function renderComparison({ days, unpaired }: Comparison, all = false): string {
  const agreed = days.filter(({ outcome }) => outcome === 'agreed').length;
  const summary = `Pairs: ${agreed} agreed, ${days.length - agreed} not agreed. With no partner: ${unpaired.length}.`;
  const text = `${days.map((day) => renderDay(day, all)).join('')}${summary}\n`;
  // Names come from the files, and a terminal would obey their control characters.
  return text.replace(/(?!\n)\p{Cc}/gu, ' ');
}
