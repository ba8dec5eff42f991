const { default: Sequencer } = require('@jest/test-sequencer');

const isHalf = ({ path }) => path.endsWith('-half.test.ts');

/** Starts the two files of test/quick first. They take longest, but on a first run Jest goes by size and puts them last. */
module.exports = class extends Sequencer {
  async sort(files) {
    return (await super.sort(files)).toSorted((a, b) => isHalf(b) - isHalf(a));
  }
};
