import { checkLayers } from './check-layers';

const problems = checkLayers(process.argv[2] ?? '.');
if (problems.length > 0) {
  console.error(`${problems.join('\n')}\n\nProblems: ${problems.length}. The layers are in test/layers/layers.ts.`);
  process.exitCode = 1;
}
