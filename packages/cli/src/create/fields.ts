import { camelCase, closestName, snakeCase } from '@sangreal/core';
import { CliError } from '../frame/cli-error';
import { parseArtefactName } from '../generator/artefact-name';
import { existingClasses, findClass, requireDomainClass, type ExistingClass } from './existing-classes';
import { FIELD_TYPES, TYPE_SYNONYMS, type FieldType } from './field-types';

/** One `name:type` of the command line. It has either a `type` or a `target`. */
export interface Field {
  readonly name: string;
  readonly optional: boolean;
  readonly type?: FieldType;
  readonly target?: ExistingClass;
}

export interface FieldOwner {
  readonly root: string;
  /** The class being made, when a field may refer to it. */
  readonly self?: ExistingClass;
  /** Whether the class has a member of this name already. */
  isTaken(name: string): boolean;
}

/** The framework stamps these by their name. */
export const TIMESTAMPS = ['dateCreated', 'lastUpdated'];

// `:optional` is there because zsh takes a bare `?` for a wildcard.
const FIELD = /^(?<name>\p{L}[\p{L}\p{M}\p{Nd}_-]*)\??(?::(?<type>\p{L}[^:?[\]]*?)\??)??(?<word>:optional)?$/u;

export function parseFields(texts: readonly string[], owner: FieldOwner): Field[] {
  const fields = texts.map((text) => parseField(text, owner));

  fields.forEach((field, index) => {
    const earlier = fields
      .slice(0, index)
      .find((other) => other.name === field.name || columnOf(other) === columnOf(field));
    if (earlier?.name === field.name) throw invalid(`The field "${field.name}" is given twice.`);
    if (earlier) throw invalid(`"${earlier.name}" and "${field.name}" would share the column ${columnOf(field)}.`);
  });
  return fields;
}

function parseField(text: string, owner: FieldOwner): Field {
  const parts = FIELD.exec(text)?.groups;
  if (!parts?.name)
    throw invalid(`"${text}" is not a field.`, 'Write name:type, as in title:string or notes:text:optional.');

  const name = camelCase(parts.name);
  if (owner.isTaken(name)) {
    throw invalid(`The class inherits a member called "${name}".`, 'Leave the field out, or choose another name.');
  }

  const optional = text.includes('?') || parts.word !== undefined;
  const isTimestamp = owner.self !== undefined && TIMESTAMPS.includes(name);
  const kind = resolveType(parts.type ?? (isTimestamp ? 'datetime' : 'string'), owner);
  if (isTimestamp && kind.type !== FIELD_TYPES.get('datetime')) {
    throw invalid(`"${name}" is stamped with the time of a save.`, `Write ${name}:datetime.`);
  }

  // Were it required, the first row would have nothing to refer to.
  return { name, ...kind, optional: optional || (kind.target !== undefined && kind.target === owner.self) };
}

function resolveType(text: string, { root, self }: FieldOwner): Pick<Field, 'type' | 'target'> {
  const lower = text.toLowerCase();
  const type = FIELD_TYPES.get(TYPE_SYNONYMS.get(lower) ?? lower);
  if (type && text === lower) return { type };

  // `Text` is the application's class if it has one, and otherwise the type.
  const name = parseArtefactName(text);
  const target = name.className === self?.className ? self : findClass(root, 'domain', name.className);
  if (target) return { target };
  if (type) return { type };

  const types = [...FIELD_TYPES.keys()];
  const closest = closestName(text, [...types, ...existingClasses(root, 'domain').map(({ className }) => className)]);
  if (text !== lower && lower !== 'number') return { target: requireDomainClass(root, name) };

  const hint = closest ? `Did you mean "${closest}"?` : `Use ${types.join(', ')}, or an existing domain class.`;
  throw invalid(`"${text}" is not a field type.`, hint);
}

function columnOf({ name, target }: Field): string {
  return snakeCase(name) + (target ? '_id' : '');
}

function invalid(message: string, hint?: string): CliError {
  return new CliError('E_INVALID_FIELD', message, { hint });
}
