import { isPlainObject, type Application, type Class } from '@sangreal/core';
import type { Domain } from '@sangreal/orm';
import { bindData, settleBinding, type BindOptions } from '@sangreal/validation';
import { HttpError } from '@sangreal/web';
import { MORE, REDISPLAY } from '../fields/controls/control';
import { LONGEST_KEY, ROWS } from '../fields/controls/rows-control';
import { hasRows, isEditable, isInline } from '../fields/editable';
import { hasRow, valueAt } from '../fields/screen';
import { findById, staticsOf } from '../model/domain-class';
import { classOf, fieldsOf, valueOf, type Field } from '../model/field';
import { idText } from '../model/identity';

type Values = Readonly<Record<string, unknown>>;
type Inner = { include?: string[]; exclude: string[] };
type Entry = [key: string | number, member: object];

/** The owned collections for which a form has sent a group of fields for each member. */
export function fieldsWithRows(object: object, values: Values, application: Application): Field[] {
  return fieldsOf(classOf(object), application).filter(
    (field) =>
      values[`_${field.name}`] === ROWS.marker && hasRows(field, application) && isEditable(field, object, application),
  );
}

/** Binds what a form has for owned members, and what it adds to collections that are too large for it. */
export async function bindMembers(
  object: object,
  values: Values,
  options: BindOptions,
  application: Application,
): Promise<void> {
  const more = isPlainObject(values[MORE]) ? values[MORE] : {};
  const owned = (sent: Values): Field[] => fieldsWithRows(object, sent, application);

  for (const field of owned(values)) {
    await bindRows(
      object,
      field,
      { values, adds: values[REDISPLAY] === field.name, keeps: false },
      options,
      application,
    );
  }
  for (const field of owned(more)) {
    const adds = values[REDISPLAY] === `${MORE}.${field.name}`;
    if (adds || field.name in more)
      await bindRows(object, field, { values: more, adds, keeps: true }, options, application);
  }

  for (const field of fieldsOf(classOf(object), application)) {
    const { kind, name, stored } = field;
    const isChosen =
      kind === 'toMany' && !stored?.owned && stored?.shape !== 'map' && isEditable(field, object, application);
    const inner = isChosen && name in more ? optionsWithin(field, options) : undefined;
    if (!inner || isPartial(inner)) continue;

    for (const id of [more[name]].flat()) {
      const member = await findById(field.target as Class, id, application);
      if (member) (valueOf(object, field) as { add(member: object): void }).add(member);
    }
  }
}

interface SentRows {
  readonly values: Values;
  /** "Add" was pressed. */
  readonly adds: boolean;
  /** The form has only the new members. */
  readonly keeps: boolean;
}

/** Edits, adds and removes members, which binding alone would not all do at once. */
async function bindRows(
  object: object,
  field: Field,
  { values, adds, keeps }: SentRows,
  options: BindOptions,
  application: Application,
): Promise<void> {
  const inner = optionsWithin(field, options);
  if (!inner) return;

  const held = await entriesOf(object, field);
  const stored = new Map(held.map((entry) => [idText(entry[1], application), entry]));
  const create = (): object => staticsOf(field.target as Class).create({});
  const { shape, backReference } = field.stored ?? {};

  const exclude = [...inner.exclude, ...(backReference ? [backReference] : [])];
  const wanted = new Map<string | number, object>(keeps || backReference ? held : []);

  for (const [index, row] of rowsIn(values, field).entries()) {
    const [ownKey, own] = stored.get(String(row.id)) ?? [];
    if (row[ROWS.remove] && !isPartial(inner)) continue;

    const key = shape === 'map' ? (ownKey ?? keyIn(row[ROWS.key])) : held.length + index;
    if (key === undefined) throw new HttpError(400, `A row of "${field.name}" has no key.`);

    const member = bindData(own ?? create(), row, { include: inner.include, exclude });
    await settleBinding(member);
    wanted.set(key, member);
  }
  if (isPartial(inner)) return;

  const newKey = shape === 'map' ? keyIn(valueAt(values, `${field.name}.${ROWS.newKey}`)) : -1;
  if (adds && newKey !== undefined && !wanted.has(newKey)) wanted.set(newKey, create());
  (valueOf(object, field) as { set(members: unknown): void }).set(shape === 'map' ? wanted : [...wanted.values()]);
}

/** Whether someone else has changed an owned object that the request edits too, which leaves the owner's version alone. */
export async function hasStaleChild(object: object, values: Values, application: Application): Promise<boolean> {
  const isStale = (child: object | null, sent: unknown): boolean =>
    child !== null && hasRow(child) && (child as Domain).isStale(valueAt(sent, 'version'));

  for (const field of fieldsOf(classOf(object), application).filter(isInline)) {
    const sent = values[field.name];
    if (isPlainObject(sent) && isStale((await valueOf(object, field)) as object | null, sent)) return true;
  }

  for (const field of fieldsWithRows(object, values, application)) {
    const rows = new Map(rowsIn(values, field).map((row) => [row.id, row]));
    const members = await entriesOf(object, field);
    if (members.some(([, member]) => isStale(member, rows.get(idText(member, application))))) return true;
  }
  return false;
}

async function entriesOf(object: object, field: Field): Promise<Entry[]> {
  return [...((await valueOf(object, field)) as object[] | Map<string, object>).entries()];
}

function rowsIn(values: Values, { name }: Field): Values[] {
  return Object.values(values[name] ?? {}).filter(isPlainObject);
}

function keyIn(typed: unknown): string | undefined {
  const key = typeof typed === 'string' ? typed.trim() : '';
  return key !== '' && key.length <= LONGEST_KEY ? key : undefined;
}

/** Where only some fields of the members may be bound, the members themselves stay as they are. */
function isPartial({ include, exclude }: Inner): boolean {
  return include !== undefined || exclude.length > 0;
}

/** What `include` and `exclude` say of a collection's members; nothing when it may not be bound at all. */
function optionsWithin({ name }: Field, options: BindOptions): Inner | undefined {
  const pathsOf = (names: BindOptions['include']): string[] =>
    [names ?? []].flat().map((path) => path.replace(/\[\*?\]|\.\*$/g, ''));
  const below = (paths: string[]): string[] =>
    paths.flatMap((path) => (path.startsWith(`${name}.`) ? path.slice(name.length + 1) : []));

  const [include, exclude] = [pathsOf(options.include), pathsOf(options.exclude)];
  if (exclude.includes(name)) return undefined;
  if (options.include === undefined || include.includes(name)) return { exclude: below(exclude) };
  return below(include).length > 0 ? { include: below(include), exclude: below(exclude) } : undefined;
}
