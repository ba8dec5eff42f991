import type { Duty } from '../core/context/duty';
import { distributions } from './distributions';
import { fees } from './fees';
import { instructions } from './instructions';
import { limits } from './limits';
import { lots } from './lots';
import { months } from './months';
import { periods } from './periods';
import { register } from './register';

/** Every duty, in the order in which the core calls them. */
export const DUTIES: readonly Duty[] = [
  lots,
  limits,
  // After the limits, because an instruction is checked against them.
  instructions,
  register,
  distributions,
  months,
  fees,
  periods,
];
