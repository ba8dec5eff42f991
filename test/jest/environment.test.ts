afterEach(() => jest.useRealTimers());

test("a spy on one of Node's globals sees the calls", () => {
  const spy = jest.spyOn(globalThis, 'setTimeout');
  clearTimeout(setTimeout(() => {}, 1));
  expect(spy).toHaveBeenCalledTimes(1);
  spy.mockRestore();
});

test('fake timers reach the code under test', () => {
  jest.useFakeTimers({ now: 0 });
  const ring = jest.fn();
  setTimeout(ring, 1000);
  jest.advanceTimersByTime(1000);
  expect([Date.now(), ring.mock.calls.length]).toEqual([1000, 1]);
});
