import fs from 'node:fs';
import path from 'node:path';

const PREFIX = 'plugin-';

// Sangreal's packages lie side by side, in a checkout and in an installed copy.
const PACKAGES = path.resolve(__dirname, '../../../..');

/** The plugins that come inside Sangreal. */
export function firstPartyNames(): string[] {
  return fs
    .readdirSync(PACKAGES)
    .filter((entry) => entry.startsWith(PREFIX) && fs.existsSync(path.join(PACKAGES, entry, 'package.json')))
    .map((entry) => entry.slice(PREFIX.length))
    .sort();
}

export function firstPartyFolder(name: string): string | undefined {
  return firstPartyNames().includes(name) ? path.join(PACKAGES, PREFIX + name) : undefined;
}

export function requireFirstParty(name: string): Record<string, unknown> {
  return require(`@sangreal/${PREFIX}${name}`) as Record<string, unknown>;
}
