import { createHash } from 'node:crypto';
import { describeDomain, didYouMean, SangrealError } from '@sangreal/runtime';
import type { Application, Class, Domain, DomainProperty, LogicalType } from '@sangreal/runtime';
import { TERMS_VERSION } from '../text/terms';

export type DomainClass = Class<Domain<unknown>> & Omit<typeof Domain, 'prototype'> & { searchable?: unknown };

export interface Field {
  /** One name, or two for a property of an embedded or associated object. */
  readonly path: readonly string[];
  readonly boost: number;
  /** The class of the associated object, if it lies in one. */
  readonly target: Class | undefined;
}

/** A searchable class. Each of its subclasses is another. */
export interface IndexedClass {
  readonly type: DomainClass;
  readonly name: string;
  readonly fields: readonly Field[];
  /** Differs when the same object would be indexed in another way. */
  readonly definition: string;
}

type Refuse = (problem: string, hint?: string) => never;

const OPTIONS = ['only', 'except', 'boost'];
const TEXT: readonly (LogicalType | undefined)[] = ['string', 'text'];
const READABLE: readonly (LogicalType | undefined)[] = [...TEXT, 'int', 'bigint', 'decimal', 'date', 'uuid'];

/** Checks a class's `static searchable`. */
export function readIndexedClass(type: DomainClass, application: Application): IndexedClass {
  const { name, id, properties } = describeDomain(type, application);
  const refuse: Refuse = (problem, hint) => {
    throw new SangrealError('E_INVALID_SEARCHABLE', `${name}.searchable ${problem}`, { hint });
  };
  if (id.generator === 'composite') refuse('needs a class whose id is a single value.');

  const { only = textOf(properties), except, boost } = optionsOf(type.searchable, refuse);
  const paths = [...new Set(only)].filter((path) => !except.some((left) => `${path}.`.startsWith(`${left}.`)));
  if (paths.length === 0) refuse('leaves nothing to index.', "Name the properties: { only: ['title'] }.");

  for (const path of except) find(properties, path.split('.')[0] as string, refuse);
  for (const [path, factor] of Object.entries(boost)) {
    if (!paths.includes(path)) refuse(`boosts "${path}", which is not indexed.`, didYouMean(path, paths));
    if (typeof factor !== 'number' || !(factor > 0 && factor <= 50)) refuse('needs boosts above 0, and up to 50.');
  }

  const fields = paths.map((path) => ({
    ...locate(path, properties, application, refuse),
    boost: Object.hasOwn(boost, path) ? (boost[path] as number) : 1,
  }));
  const shape = JSON.stringify([TERMS_VERSION, fields.map((field) => [field.path, field.boost])]);
  return { type, name, fields, definition: createHash('sha256').update(shape).digest('hex').slice(0, 16) };
}

function optionsOf(
  given: unknown,
  refuse: Refuse,
): { only?: string[]; except: string[]; boost: Record<string, unknown> } {
  if (given === true) return { except: [], boost: {} };
  if (typeof given !== 'object' || Array.isArray(given))
    refuse("must be true, or options such as { only: ['title'] }.");

  const unknown = Object.keys(given as object).find((key) => !OPTIONS.includes(key));
  if (unknown) refuse(`has no option "${unknown}".`, didYouMean(unknown, OPTIONS));

  const { only, except = [], boost } = given as { only?: unknown; except?: unknown; boost?: object };
  const names = (list: unknown): string[] => [list].flat().map(String);
  return { only: only === undefined ? undefined : names(only), except: names(except), boost: { ...boost } };
}

function textOf(properties: readonly DomainProperty[]): string[] {
  const isText = ({ kind, type, secret }: DomainProperty): boolean =>
    kind === 'value' && TEXT.includes(type) && !secret;

  return properties.flatMap((property) => {
    const inner = property.secret ? [] : property.properties.filter(isText);
    return isText(property) ? [property.name] : inner.map(({ name }) => `${property.name}.${name}`);
  });
}

function locate(
  text: string,
  properties: readonly DomainProperty[],
  application: Application,
  refuse: Refuse,
): Omit<Field, 'boost'> {
  const path = text.split('.');
  const first = find(properties, path[0] as string, refuse);
  const target = first.kind === 'toOne' ? first.target : undefined;
  const unfit = (): never =>
    refuse(
      `cannot index "${text}".`,
      "It takes text, whole and decimal numbers and days, also of an embedded object or a to-one: 'artist.name'.",
    );
  if (path.length !== (target || first.kind === 'embedded' ? 2 : 1)) unfit();

  const inner = target ? describeDomain(target, application).properties : first.properties;
  const last = path[1] === undefined ? first : find(inner, path[1], refuse);
  if (first.secret || last.secret) refuse(`names "${text}", which is secret.`, 'A search would give it away.');
  if (last.kind !== 'value' || !READABLE.includes(last.type)) unfit();
  return { path, target };
}

function find(properties: readonly DomainProperty[], name: string, refuse: Refuse): DomainProperty {
  const names = properties.map((property) => property.name);
  return properties[names.indexOf(name)] ?? refuse(`names "${name}", which is no property.`, didYouMean(name, names));
}
