const Database = require('better-sqlite3');

// Jest loads every library anew for each file, and Node then has to optimise it anew. Kysely is on the path of every
// query, so a worker keeps one copy. Fastify cannot be shared so, as it would not know a test's `Error` for an error.
jest.doMock('kysely', () => requireOutsideJest('kysely'));

// No test cuts the power, so the stores that a test opens in its own process need not wait for the disk at each commit.
const { pragma } = Database.prototype;
Database.prototype.pragma = function (text, ...options) {
  return pragma.call(this, text.replace(/^synchronous = FULL$/, 'synchronous = OFF'), ...options);
};
