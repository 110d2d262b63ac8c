import { SangrealError, type Application, type Class } from '@sangreal/core';
import { requireField, type Field } from '../model/field';

/** Names of properties: a list, or text with commas between them. */
export type Names = string | readonly string[] | undefined;

export interface SelectionAttrs {
  /** Only these, in this order. */
  properties?: Names;
  /** All but these. */
  except?: Names;
}

/** The fields that a tag's attributes choose. A misspelt name is an error, so that `except` never fails quietly. */
export function selectFields(
  type: Class,
  usual: readonly Field[],
  attrs: SelectionAttrs,
  application: Application,
): Field[] {
  const named = (names: Names = []): Field[] =>
    (typeof names === 'string' ? names.split(/[\s,]+/).filter(Boolean) : names).map((path) =>
      requireField(type, path, application),
    );

  const unwanted = named(attrs.except).map(({ path }) => path);
  const without = (fields: readonly Field[]): Field[] =>
    fields
      .filter(({ path }) => !unwanted.includes(path))
      .map((field) => ({ ...field, children: without(field.children) }));
  return without(attrs.properties === undefined ? usual : named(attrs.properties));
}

export function requireBean(bean: unknown, tag: string): object {
  if (typeof bean === 'object' && bean !== null) return bean;

  const found = typeof bean === 'string' ? `the text "${bean}"` : String(bean);
  throw new SangrealError('E_INVALID_ATTRIBUTE', `<f:${tag}> needs an object as its bean, and got ${found}.`, {
    hint: 'Write bean="${album}", and put album in the model.',
  });
}
