import type { Application, Class } from '@sangreal/core';
import { fieldsOf, leavesOf, type Field } from '../model/field';
import { nameFieldOf } from '../model/wording';

const MOST_COLUMNS = 6;

/** The columns of a table that names none: the property that names a row, then the first others that fit in a cell. */
export function usualColumns(type: Class, application: Application): Field[] {
  const name = nameFieldOf(type, application);
  const fitting = leavesOf(fieldsOf(type, application)).filter((field) => field !== name && fitsInCell(field));

  const ranked = [...fitting.filter(({ generated }) => !generated), ...fitting.filter(({ generated }) => generated)];
  const others = ranked.slice(0, MOST_COLUMNS - 1);
  return [...(name ? [name] : []), ...fitting.filter((field) => others.includes(field))];
}

function fitsInCell({ kind, type, secret }: Field): boolean {
  return !secret && (kind === 'toOne' || (kind === 'value' && !['text', 'json', 'binary'].includes(type ?? '')));
}
