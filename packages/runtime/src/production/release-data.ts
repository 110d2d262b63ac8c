import fs from 'node:fs';
import path from 'node:path';
import { readManifest, SangrealError, type Application } from '@sangreal/core';
import { addressOf } from '@sangreal/orm';

// Each archive unpacks into a new folder, so a SQLite file that lies in one is left behind by the next.

const ADVICE = 'Set SANGREAL_HOME, in the environment, to a folder that outlives releases';

/** Stops a release from making an empty database while the one beside it has the data. */
export function refuseToLeaveData(application: Application): void {
  const { root, metadata } = application;
  const file = databaseInRelease(application);
  if (file === undefined || fs.existsSync(path.join(root, file))) return;

  const other = foldersBeside(root).find((folder) => {
    if (!['server.js', file].every((name) => fs.existsSync(path.join(folder, name)))) return false;

    const { name, version } = readManifest(folder);
    return name === metadata.name && version !== metadata.version;
  });
  if (!other) return;

  throw new SangrealError(
    'E_DATABASE_LEFT_BEHIND',
    `This release would start on an empty database, while another has ${path.join(other, file)}.`,
    { hint: `${ADVICE}, and move the folder of that file there. To start empty, set it to ".".` },
  );
}

export function warnOfDataInRelease(application: Application): void {
  const file = databaseInRelease(application);
  if (file === undefined || !fs.existsSync(path.join(application.root, file))) return;

  const problem = `The database ${file} is inside this release, where the next will not find it.`;
  application.logger('sangreal.server').warn(`${problem} ${ADVICE}, and move its folder there.`);
}

/** The SQLite file's path from the release's folder, if it lies in there. */
function databaseInRelease(application: Application): string | undefined {
  const { dialect, location } = addressOf(application);
  const isInside = dialect === 'sqlite' && location.startsWith(path.join(application.root, path.sep));
  return isInside ? path.relative(application.root, location) : undefined;
}

function foldersBeside(root: string): string[] {
  const parent = path.dirname(root);
  try {
    return fs.readdirSync(parent).map((name) => path.join(parent, name));
  } catch {
    // The application's user need not be allowed to list it.
    return [];
  }
}
