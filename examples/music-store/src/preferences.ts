import { definePropertySet, PropertySetManager } from 'sangreal/propertyset';
import type { User } from '../app/domain/User';

export const THEMES = ['auto', 'light', 'dark'] as const;

/** A user's choices. Another one is a line here, and needs no migration. */
const Preferences = definePropertySet({
  theme: { type: 'string', default: 'auto', inList: THEMES },
  pageSize: { type: 'int', default: 12, range: [1, 60] },
});

/** A visitor who is not logged in gets the defaults. */
export function preferencesOf(user: User | null) {
  return user ? Preferences.of(user) : Preferences.of(PropertySetManager.getInstance('memory', { readOnly: true }));
}
