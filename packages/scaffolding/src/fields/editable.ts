import type { Application } from '@sangreal/core';
import { describeDomain } from '@sangreal/orm';
import { classOf, fieldsOf, type Field } from '../model/field';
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
      if (secret || !stored) return !secret;
      // Members that point back at their owner are managed on pages of their own, which could not give one a key.
      return stored.owned ? hasRows(field, application) : stored.joinTable !== undefined || stored.shape === 'map';
    default:
      return kind !== 'other';
  }
}

/** Whether a form has the fields of an owned object, which could be neither chosen from a list nor added later. */
export function isInline({ kind, nullable, stored }: Field): boolean {
  return stored?.owned === true && (kind === 'toOne' || (kind === 'hasOne' && !nullable));
}

/** Whether a form has the fields of each member of an owned collection, since no other form could add one to it. */
export function hasRows({ kind, stored, target }: Field, application: Application): boolean {
  if (kind !== 'toMany' || !stored?.owned || !target) return false;

  const { abstract, id } = describeDomain(target, application);
  const isCreatable = !abstract && id.type !== undefined && id.generator !== 'assigned';
  return isCreatable && (stored.backReference === undefined || stored.shape === 'map');
}

/** The fields of an owned object that its owner's form has. */
export function innerFields(child: object, { stored }: Field, application: Application): Field[] {
  const isOwn = (inner: Field): boolean =>
    inner.name !== stored?.backReference && !isInline(inner) && !hasRows(inner, application);
  return fieldsOf(classOf(child), application).filter((inner) => isOwn(inner) && isEditable(inner, child, application));
}
