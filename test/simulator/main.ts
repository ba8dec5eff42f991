import { availableParallelism } from 'node:os';
import { isMainThread, parentPort, Worker, workerData } from 'node:worker_threads';
import { Command, InvalidArgumentError, Option } from 'commander';
import { simulate } from './simulate';
import { Stage } from './world/stage';

const PROGRESS_EVERY = 100;

/** Plays every `workers`th seed, from the one at `index`. */
async function playShare({ from, seeds, workers, trace, kinds }, index, report) {
  const stage = await Stage.build();
  for (let seed = from + index; seed < from + seeds; seed += workers) {
    const outcome = await simulate(stage, seed, { onTrace: trace && console.log, kinds }).then(
      (tally) => ({ tally }),
      (error) => ({ failure: error.message }),
    );
    report(outcome);
  }
}

const wholeFrom = (least) => (text) => {
  if (/^\d{1,15}$/.test(text) && Number(text) >= least) return Number(text);
  throw new InvalidArgumentError(`It must be a whole number, ${least} or more.`);
};

function readOptions() {
  const { seed, from, seeds, workers, trace, tally, kinds } = new Command('npm run simulate --')
    .addOption(new Option('--seed <n>', 'play this seed alone').argParser(wholeFrom(0)).conflicts(['from', 'seeds']))
    .option('--seeds <count>', 'how many seeds to play', wholeFrom(1), 200)
    .option('--from <n>', 'the first of them', wholeFrom(0), 1)
    .option('--workers <count>', 'threads to share them between', wholeFrom(1), availableParallelism())
    .option('--kinds <kind...>', 'the funds of every run, such as tables; by default the seed picks them')
    .option('--trace', 'print every step, on one thread')
    .option('--tally', 'print how often each fault, decision and alert came up')
    .parse()
    .opts();
  const range = seed === undefined ? { from, seeds } : { from: seed, seeds: 1 };
  return { ...range, workers: trace ? 1 : Math.min(workers, range.seeds), trace, tally, kinds };
}

async function main() {
  const options = readOptions();
  // A trace is often cut short by `head`.
  process.stdout.on('error', () => process.exit());
  const startMs = Date.now();
  const total = {};
  let [played, failed] = [0, 0];
  const summary = () =>
    `${played} seeds played from ${options.from}, ${failed} failed, in ${Math.round((Date.now() - startMs) / 1000)} s`;
  const report = ({ tally = {}, failure }) => {
    for (const [what, count] of Object.entries(tally)) total[what] = (total[what] ?? 0) + count;
    if (failure) {
      failed++;
      console.error(`${failure}\n`);
    }
    if (++played % PROGRESS_EVERY === 0 && played < options.seeds) console.log(summary());
  };
  const onThread = (index) =>
    new Promise((resolve, reject) => {
      new Worker(__filename, { workerData: { options, index } })
        .on('message', report)
        .on('error', reject)
        .on('exit', resolve);
    });
  // A step that never answers leaves Node with nothing to wait for, and that must not read as success.
  process.exitCode = 1;
  await Promise.all(
    Array.from({ length: options.workers }, (_, index) =>
      index === 0 ? playShare(options, 0, report) : onThread(index),
    ),
  );
  if (options.tally)
    for (const what of Object.keys(total).sort()) console.log(`${String(total[what]).padStart(9)}  ${what}`);
  console.log(summary());
  if (failed === 0 && played === options.seeds) process.exitCode = 0;
}

if (isMainThread) main();
else playShare(workerData.options, workerData.index, (outcome) => parentPort.postMessage(outcome));
