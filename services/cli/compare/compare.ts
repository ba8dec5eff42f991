import type { BothSides } from '../../../contracts/primitives';
import { explainUnpaired } from '../../../contracts/wording/comparison';
import { explainFileMessage } from '../../../contracts/wording/file-messages';
import { type Language, pick } from '../../../contracts/words';
import { checkedHistory, parseTerms } from '../../../shared/accounting/terms/parse-terms';
import { type Rules, rulesOf } from '../../../shared/accounting/terms/rules';
import { compareFiles } from '../../reconciler/engine/tables/compare-files';
import { summarise } from '../../reconciler/engine/tables/summarise';
import { EXIT } from '../io/exit';
import { parseFile } from '../io/files';
import { Progress } from '../io/progress';
import { printable, renderComparison } from './comparison-text';
import { writerOf } from './out-file';
import { readSides, type SideFlags } from './read-sides';

type Flags = SideFlags &
  Partial<Record<'same' | 'all' | 'json', boolean>> & { out?: string; terms?: string[]; language?: Language };

export async function compare(paths: BothSides<string>, flags: Flags): Promise<number> {
  const { language = 'en', json, all = false } = flags;
  const say = (en: string, zh: string) => pick([en, zh], language);
  const write = flags.out === undefined ? undefined : writerOf(flags.out, paths, language);
  const terms: Rules[] = [];
  for (const path of flags.terms ?? [])
    terms.push(rulesOf(await parseFile(path, (bytes) => checkedHistory(parseTerms(bytes), [])), []));
  const progress = process.stderr.isTTY ? new Progress(0) : undefined;
  const { files, unread, anyFolder } = await readSides(paths, flags, (done, total) =>
    progress?.show(say(`Read ${done} of ${total} files`, `已读取 ${done} / ${total} 个文件`)),
  );
  const comparison = summarise(compareFiles(files, flags.same, terms), unread);
  // The file is written even if nothing was compared, so that an earlier run's is never taken for this one's.
  const faults = (await write?.(comparison)) ?? [];
  progress?.clear();

  const { days, unpaired } = comparison;
  const notRead = unread.map(({ file, reason }) => `${file}: ${explainFileMessage(reason, language)}`);
  if (unread.some(({ book, file }) => file === paths[book])) {
    process.stderr.write(printable([...notRead.map((line) => `twinbook: ${line}`), ...faults]));
    return EXIT.unusable;
  }

  const refused = days.length === 0 && !anyFolder;
  if (json) process.stdout.write(`${JSON.stringify(comparison)}\n`);
  else if (!refused) process.stdout.write(renderComparison(comparison, language, all));

  const reason = explainFileMessage(unpaired[0]?.reason ?? '', language);
  const complaints =
    refused && unpaired.length === 2
      ? [say(`twinbook: nothing was compared, because ${reason}`, `twinbook: 未作比对，${reason}`)]
      : [
          ...unpaired.map((item) => say('No partner: ', '无法配对：') + explainUnpaired(item, language)),
          ...notRead.map((line) => say('Not read: ', '无法读取：') + line),
        ];
  const unused = (comparison.unusedTerms ?? []).map((fund) =>
    say(
      `twinbook: the terms of ${fund} were not used, as they are not the only ones to name a fund that was compared; put the tables' name in their otherNames`,
      `twinbook: ${fund} 的条款未被使用，因其不能唯一对应所比对的基金；请将估值表上的名称填入 otherNames`,
    ),
  );
  const onScreen = process.stdout.isTTY && process.stderr.isTTY && !json && !refused;
  process.stderr.write(printable([...(onScreen ? [] : complaints), ...unused, ...faults]));

  if (refused || unread.length > 0 || faults.length > 0) return EXIT.unusable;
  return unpaired.length > 0 || days.some(({ outcome }) => outcome !== 'agreed') ? EXIT.differs : EXIT.agreed;
}
