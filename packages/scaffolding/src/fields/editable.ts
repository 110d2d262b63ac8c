import type { Application } from '@sangreal/core';
import { describeDomain } from '@sangreal/orm';
import { classOf, type Field } from '../model/field';
import { hasRow } from './screen';

/** Whether a form has a control for a field. */
export function isEditable(field: Field, bean: object, application: Application): boolean {
  const { kind, secret, stored } = field;
  if (!field.bindable) return false;
  if (hasRow(bean) && describeDomain(classOf(bean), application).id.properties.includes(field.path)) return false;

  switch (kind) {
    case 'embedded':
      return field.children.some((child) => isEditable(child, bean, application));
    case 'toOne':
      return !secret;
    case 'hasOne':
      return !secret && isInline(field);
    case 'values':
      return !secret && field.type !== 'binary';
    case 'toMany':
      // Members that point back at their owner, or that it would delete, are managed on pages of their own.
      return !secret && (!stored || (stored.joinTable !== undefined && stored.shape !== 'map' && !stored.owned));
    default:
      return kind !== 'other';
  }
}

/** Whether a form has the fields of an owned object, which could be neither chosen from a list nor added later. */
export function isInline({ kind, nullable, stored }: Field): boolean {
  return stored?.owned === true && (kind === 'toOne' || (kind === 'hasOne' && !nullable));
}
