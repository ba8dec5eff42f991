import fc from 'fast-check';
import { isBalanceSheet } from '../../contracts/books/chart';
import { SIDES } from '../../contracts/primitives';
import { decimal, money, sum } from '../../shared/accounting/decimal/decimal';
import { journalOf } from '../../shared/accounting/ledger/entries';
import { addTo } from '../../shared/base/collections';
import { runs } from '../jest/long';
import { runBooks } from './run-books';
import { scenarios } from './scenarios';

const holds = (check, ...more) =>
  fc.assert(fc.asyncProperty(scenarios, ...more, check), { seed: 20250303, numRuns: runs({ quick: 10, full: 120 }) });

test('order and repeats never change a report', () =>
  holds(
    async (scenario, places) => {
      const jumble = (events) =>
        events
          .flatMap((event) => (places.next().value % 4 === 0 ? [event, event] : [event]))
          .map((event) => ({ event, place: places.next().value }))
          .sort((a, b) => a.place - b.place)
          .map(({ event }) => event);
      const jumbled = { ...scenario, manager: jumble(scenario.manager), custodian: jumble(scenario.custodian) };
      expect((await runBooks(jumbled)).reports).toEqual((await runBooks(scenario)).reports);
    },
    fc.infiniteStream(fc.noBias(fc.nat())),
  ));

test('debits equal credits, and the journal leads from each trial balance to the next', () =>
  holds(async (scenario) => {
    const { manager: days } = (await runBooks(scenario)).closed;
    const ids = new Set([...scenario.manager.map(({ id }) => id), 'end-of-file']);
    for (const [index, day] of days.entries()) {
      const journal = journalOf(day);
      const { accounts, netAssets, classes } = day.state;
      expect(
        journal.filter(({ lines, event }) => sum(lines, ({ amount }) => decimal(amount)) !== 0n || !ids.has(event)),
      ).toEqual([]);
      expect(money(sum(accounts, ({ code, balance }) => (isBalanceSheet(code) ? decimal(balance) : 0n)))).toBe(
        netAssets,
      );
      expect(money(sum(classes, (value) => decimal(value.netAssets)))).toBe(netAssets);
      if (index === 0) continue;
      const gaps = new Map();
      for (const { code, detail, balance } of days[index - 1].state.accounts)
        addTo(gaps, code + detail, decimal(balance));
      for (const { code, detail, amount } of journal.flatMap(({ lines }) => lines))
        addTo(gaps, code + detail, decimal(amount));
      for (const { code, detail, balance } of accounts) addTo(gaps, code + detail, -decimal(balance));
      expect([...gaps.keys()].filter((account) => gaps.get(account) !== 0n)).toEqual([]);
    }
  }));

test('on every day each record is in exactly one match or one break', () =>
  holds(async (scenario) => {
    const { reports, matches, closed } = await runBooks(scenario);
    for (const side of SIDES) {
      const booked = [];
      const matched = [];
      for (const [index, { breaks }] of reports.entries()) {
        booked.push(
          ...Object.values(closed[side][index].records)
            .flat()
            .map(({ event }) => event),
        );
        matched.push(...matches[index].flatMap((match) => match[`${side}Events`]));
        const open = breaks.flatMap(({ records }) => records?.[side] ?? []).map(({ event }) => event);
        expect([...matched, ...open].sort()).toEqual(booked.toSorted());
      }
    }
  }));

test('the bridge adds up with nothing unexplained, and every account and NAV break has a cause', () =>
  holds(async (scenario) => {
    const known = new Set();
    for (const { bridge, classes, breaks, tolerated } of (await runBooks(scenario)).reports) {
      const gap = money(
        sum(classes, ({ manager, custodian }) => decimal(manager.netAssets) - decimal(custodian.netAssets)),
      );
      const explained = money(sum(bridge.lines, ({ amount }) => decimal(amount)) + decimal(bridge.feeAccruals));
      expect([bridge.difference, explained, bridge.unexplained]).toEqual([gap, gap, '0.00']);
      for (const { id } of [...breaks, ...tolerated]) known.add(id);
      expect(breaks.filter(({ id, causedBy }) => causedBy.some((cause) => cause === id || !known.has(cause)))).toEqual(
        [],
      );
      expect(breaks.filter(({ area, causedBy }) => ['account', 'nav'].includes(area) && causedBy.length === 0)).toEqual(
        [],
      );
    }
  }));

test('a feed agrees with itself under other refs', () =>
  holds(async ({ terms, manager }) => {
    const custodian = manager.map((event) => (event.ref ? { ...event, ref: `other-${event.ref}` } : event));
    const { reports } = await runBooks({ terms, manager, custodian });
    expect(reports.map(({ outcome }) => outcome)).toEqual(Array(6).fill('agreed'));
  }));
