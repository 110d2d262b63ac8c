import type { Application, Class } from '@sangreal/core';
import { describeDomain } from '@sangreal/orm';
import { formatValue, type LogicalType } from '@sangreal/validation';
import { boundsOf, fieldsOf, isText, sizesOf, type Field } from '../model/field';

/** Parameters that make a valid object, for a generated test. */
export interface Sample {
  readonly type: Class;
  /** By path. A sample among them stands for the id of a row that must be saved first. */
  readonly values: readonly (readonly [path: string, value: string | Sample])[];
}

type Values = [string, string | Sample][];

const USUAL: Readonly<Record<LogicalType, string>> = {
  string: 'Example',
  text: 'Example',
  int: '1',
  bigint: '1',
  float: '1',
  decimal: '1',
  boolean: 'true',
  date: '2024-01-31',
  datetime: '2024-01-31T12:00:00Z',
  binary: 'RXhhbXBsZQ==',
  json: '{}',
  uuid: '00000000-0000-4000-8000-000000000000',
};

/** Nothing when a constraint cannot be met by rule, as a pattern or a validator cannot. */
export function sampleOf(type: Class, application: Application, needers: readonly Class[] = []): Sample | undefined {
  if (needers.includes(type) || describeDomain(type, application).abstract) return undefined;

  const values = valuesFor(type, fieldsOf(type, application), application, [...needers, type]);
  return values && { type, values };
}

function valuesFor(
  owner: Class,
  fields: readonly Field[],
  application: Application,
  needers: readonly Class[],
): Values | undefined {
  const blank = new (owner as new () => Record<string, unknown>)();
  const parts = fields.map((field): Values | undefined => {
    const { kind, name, path, target, constraints } = field;
    if (constraints.validator) return undefined;
    if (kind === 'toMany' || kind === 'values') return sizesOf(field)[0] ? undefined : [];

    const hasInitialiser = (kind === 'value' || kind === 'embedded') && blank[name] !== undefined;
    if (field.nullable || field.generated || hasInitialiser) return [];
    if (!field.bindable || kind === 'hasOne' || field.stored?.owned) return undefined;
    if (kind === 'embedded') return valuesFor(target as Class, field.children, application, needers);

    const value = kind === 'toOne' ? parentSample(target as Class, application, needers) : sampleText(field);
    return value === undefined ? undefined : [[path, value]];
  });

  return parts.includes(undefined) ? undefined : (parts as Values[]).flat();
}

// A test saves a parent through `bind`, which sets no id.
function parentSample(type: Class, application: Application, needers: readonly Class[]): Sample | undefined {
  return describeDomain(type, application).id.generator === 'assigned'
    ? undefined
    : sampleOf(type, application, needers);
}

function sampleText(field: Field): string | undefined {
  const { type = 'string', constraints } = field;
  const { inList, matches, notEqual, email, url, creditCard } = constraints;
  if (matches || notEqual !== undefined) return undefined;

  const [min, max] = boundsOf(field);
  const given = inList?.[0] ?? min ?? max;
  if (given !== undefined) return formatValue(type, given, { locale: null });

  const [fewest = 0, most = Infinity] = sizesOf(field);
  const special = email ? 'name@example.com' : url ? 'https://example.com' : creditCard && '4111111111111111';
  if (isText(field) && !special) return USUAL[type].padEnd(fewest, 'x').slice(0, most);

  const text = special || USUAL[type];
  const size = type === 'binary' ? Buffer.byteLength(text, 'base64') : text.length;
  return size >= fewest && size <= most ? text : undefined;
}
