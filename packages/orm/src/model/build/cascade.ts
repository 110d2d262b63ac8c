import { checkChoice } from '../../connection/settings';
import type { CascadeOption } from '../association-options';
import type { Cascade } from '../properties';

const NOTHING: Cascade = { save: false, delete: false, orphans: false };

const CASCADES: Record<CascadeOption, Partial<Cascade>> = {
  none: {},
  'save-update': { save: true },
  delete: { delete: true },
  all: { save: true, delete: true },
  'delete-orphan': { delete: true, orphans: true },
  'all-delete-orphan': { save: true, delete: true, orphans: true },
};

/** Reads a `cascade` option. Without one, ownership decides. */
export function cascadeOf(subject: string, option: unknown, implied: Partial<Cascade>): Cascade {
  if (option === undefined) return { ...NOTHING, ...implied };

  const names = [option].flat().flatMap((text) => String(text).split(/\s*,\s*/));
  for (const name of names) checkChoice(`The cascade of ${subject}`, name, Object.keys(CASCADES), 'E_INVALID_MAPPING');

  // On its own, "delete-orphan" adds to what ownership implies.
  const base = names.every((name) => name === 'delete-orphan') ? implied : {};
  return Object.assign({ ...NOTHING, ...base }, ...names.map((name) => CASCADES[name as CascadeOption])) as Cascade;
}
