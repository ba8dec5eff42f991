import { PRESETS, type Preset } from '../../../contracts/presets';
import { InputError, quoted } from '../../base/input-error';

export function presetNamed(name: string): Preset {
  const preset = PRESETS.find(({ id }) => id === name);
  if (preset) return preset;
  const message = `there is no preset ${quoted(name)}; use one of ${PRESETS.map(({ id }) => id).join(', ')}`;
  throw new InputError('preset-unknown', message, 'preset');
}
