import { camelCase, capitalise, naturalName, wordsOf } from '@sangreal/core';
import type { ArtefactName } from '@sangreal/runtime';
import { CliError } from '../frame/cli-error';

const NAME = /^\p{L}[\p{L}\p{M}\p{Nd}_ -]*$/u;
const FOLDER = /^[\p{L}\p{Nd}_][\p{L}\p{M}\p{Nd}_-]*$/u;

/** Reads `com.shop.Album`, `shop/book-author` or `ALBUM_CONTROLLER`. */
export function parseArtefactName(text: string, suffix = ''): ArtefactName {
  const refuse = (hint: string): CliError => new CliError('E_INVALID_NAME', `"${text}" is not a valid name.`, { hint });

  if (/^([\\/]|[a-z]:)|(^|[\\/])\.\.([\\/]|$)/i.test(text)) throw refuse("It must stay in the application's folder.");

  const folders = text
    .normalize()
    .replace(/\.ts$/, '')
    .split(/[./\\]/);
  const last = folders.pop() ?? '';
  if (!NAME.test(last)) throw refuse('Start it with a letter, and use only letters, digits, "-" and "_".');
  if (folders.some((folder) => !FOLDER.test(folder) || folder === 'node_modules')) {
    throw refuse('Write its folders as in "shop/Album" or "com.shop.Album".');
  }

  const baseName = withoutEnding(wordsIn(last), suffix).map(capitalise).join('');
  if (!baseName) throw refuse(`Put something before "${suffix}", as in "Album${suffix}".`);

  const className = baseName + suffix;
  return {
    className,
    baseName,
    logicalName: camelCase(baseName),
    propertyName: camelCase(className),
    naturalName: naturalName(baseName),
    folder: folders.join('/'),
    path: [...folders, className].join('/'),
  };
}

// One word in capitals is an acronym, such as FAQ; several are only a case style.
function wordsIn(name: string): string[] {
  return wordsOf(/[_ -]/.test(name) && name === name.toUpperCase() ? name.toLowerCase() : name);
}

// Whole words only, so that `Microservice` keeps its ending, and both `TagLib` and `taglib` lose theirs.
function withoutEnding(words: string[], suffix: string): string[] {
  const start = words.findIndex((_, index) => words.slice(index).join('').toLowerCase() === suffix.toLowerCase());
  return start < 0 ? words : words.slice(0, start);
}
