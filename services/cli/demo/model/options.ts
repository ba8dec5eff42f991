import { isDate } from '../../../../contracts/primitives';
import { presetNamed } from '../../../../shared/accounting/terms/presets';
import { InputError, quoted } from '../../../../shared/base/input-error';

export interface DemoOptions {
  seed?: number | string;
  funds?: number;
  /** Valuation days after take-on. */
  days?: number;
  /** The manager's orders, for each fund and day. */
  orders?: number;
  /** Securities held by each fund. */
  holdings?: number;
  /**
   * Faults in every fund, or as many as it has room for. Left out, the funds take turns: a clean one, one with small
   * faults, and one with a wrong trade that moves the last day's unit NAV.
   */
  faults?: number;
  /** The first valuation day is the first trading day on or after it. */
  start?: string;
  /** The funds are on this preset. By default there is then one, and it runs for a year. */
  preset?: string;
  /** After the plain funds come a few on presets. */
  showcase?: boolean;
}

export type DemoSettings = Required<Omit<DemoOptions, 'faults' | 'preset'>> & Pick<DemoOptions, 'faults' | 'preset'>;

const PLAIN = { funds: 3, days: 10, start: '2026-03-25' };
/** A year with a leap day, whose year end and half-year end both fall on a Sunday. */
const ON_PRESET = { funds: 1, days: 245, start: '2023-07-03' };
const SHOWCASE = ['overseas-bond', 'floating-fee'];

export const presetOf = (index: number, { preset, showcase, funds }: DemoSettings): string | undefined =>
  showcase ? SHOWCASE[index - funds + SHOWCASE.length] : preset;

const RANGES = {
  funds: [1, 100_000],
  days: [1, 5000],
  orders: [0, 1_000_000],
  holdings: [1, 50_000],
  faults: [0, 1_000_000],
} as const;

export function settingsOf(options: DemoOptions): DemoSettings {
  const { seed = 1, orders = 20, holdings = 30, faults, preset, showcase = false } = options;
  const usual = preset === undefined ? PLAIN : ON_PRESET;
  const { funds = usual.funds, days = usual.days, start = usual.start } = options;
  if (preset !== undefined) presetNamed(preset);
  for (const [name, [low, high]] of Object.entries(RANGES)) {
    const value = options[name as keyof typeof RANGES];
    if (value === undefined || (Number.isInteger(value) && value >= low && value <= high)) continue;
    throw new InputError('demo-invalid', `${name} must be a whole number from ${low} to ${high}, not ${value}`, name);
  }
  if (!isDate(start) || start < '1901' || start >= '2170') {
    const message = `start must be a real date from 1901 to 2169, written YYYY-MM-DD, not ${quoted(start)}`;
    throw new InputError('demo-invalid', message, 'start');
  }
  return {
    seed,
    funds: funds + (showcase ? SHOWCASE.length : 0),
    days,
    orders,
    holdings,
    faults,
    start,
    preset,
    showcase,
  };
}
