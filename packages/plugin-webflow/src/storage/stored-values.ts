import { types } from 'node:util';
import { Domain, propertiesOf, SangrealError, type Application, type SessionCodec } from '@sangreal/runtime';
import type { Values } from '../definition';

/** Stands for a saved domain object. It is a class, so that no data from a request can pass for one. */
class Row {
  constructor(
    readonly type: string,
    readonly id: unknown,
  ) {}
}

export function addRowType(codec: SessionCodec): void {
  codec.addType<Row, [string, unknown]>({
    name: 'webflow.row',
    test: (value) => value instanceof Row,
    encode: ({ type, id }) => [type, id],
    decode: ([type, id]) => new Row(type, id),
  });
}

/** A copy of a value in which each domain object is a reference. */
export function withReferences(value: unknown, above: readonly unknown[] = []): unknown {
  // The session's codec reports a circle.
  if (above.includes(value)) return value;
  const inner = (part: unknown): unknown => withReferences(part, [...above, value]);

  if (value instanceof Domain) return referenceTo(value);
  if (Array.isArray(value)) return value.map(inner);
  if (types.isSet(value)) return new Set([...value].map(inner));
  if (types.isMap(value)) return new Map(inner([...value]) as [unknown, unknown][]);
  if (!isPlain(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([name, part]) => [name, inner(part)]));
}

/** A copy of a value in which each reference is the row as it is now, or null. */
export async function withRows(value: unknown, application: Application): Promise<unknown> {
  const all = (parts: Iterable<unknown>): Promise<unknown[]> =>
    Promise.all([...parts].map((part) => withRows(part, application)));

  if (value instanceof Row) {
    const classes = application.artefacts<{ get(id: unknown): Promise<unknown> }>('domain');
    return classes.find(({ shortName }) => shortName === value.type)?.value.get(value.id) ?? null;
  }
  if (Array.isArray(value)) return all(value);
  if (types.isSet(value)) return new Set(await all(value));
  if (types.isMap(value)) return new Map((await all(value)) as [unknown, unknown][]);
  return isPlain(value) ? Object.fromEntries((await all(Object.entries(value))) as [string, unknown][]) : value;
}

/** The declared properties of a command, and of the objects in it, without secrets and uploads. */
export function valuesOfCommand(command: object): Values {
  const kept = propertiesOf(command.constructor as new () => object).filter(
    ({ secret, kind }) => !secret && kind.name !== 'file' && kind.name !== 'files',
  );
  const nested = (part: unknown): unknown => {
    if (Array.isArray(part)) return part.map(nested);
    return typeof part !== 'object' || part === null || part instanceof Domain ? part : valuesOfCommand(part);
  };

  return Object.fromEntries(
    kept.map(({ name, target }) => [name, target ? nested((command as Values)[name]) : (command as Values)[name]]),
  );
}

/** A new command, with its beans and these values. */
export function commandWith<T extends object>(type: new () => T, values: unknown, application: Application): T {
  const command = application.beans.inject(new type());

  for (const { name, target } of propertiesOf(type)) {
    if (!isPlain(values) || !Object.hasOwn(values, name)) continue;

    const nested = (part: unknown): unknown => {
      if (Array.isArray(part)) return part.map(nested);
      return isPlain(part) ? commandWith(target as new () => object, part, application) : part;
    };
    (command as Values)[name] = target ? nested(values[name]) : values[name];
  }
  return command;
}

function referenceTo({ constructor: { name }, id }: Domain): Row {
  if (id !== undefined && id !== null) return new Row(name, id);

  throw new SangrealError('E_FLOW_VALUE', `A flow cannot keep a new ${name}, because it has not been saved.`, {
    hint: 'Gather its values in a command, and create it in the last step.',
  });
}

// Not by comparing with Object.prototype, which differs under Jest.
function isPlain(value: unknown): value is Values {
  if (typeof value !== 'object' || value === null) return false;

  const prototype = Object.getPrototypeOf(value) as object | null;
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}
