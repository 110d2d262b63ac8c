import { createHash } from 'node:crypto';
import { types } from 'node:util';
import { Decimal, Domain, SafeHtml, SangrealError } from '@sangreal/runtime';

// Both stores keep text, so every caller gets a copy, and memory takes exactly what Redis does.
// What JSON lacks, arrays and objects included, is written as [tag, content], so no two values have one text.

type Tagged = readonly [tag: string, content: unknown];
type Pairs = [string, unknown][];

const READERS: Readonly<Record<string, (content: never) => unknown>> = {
  undefined: () => undefined,
  number: (text: string) => Number(text),
  bigint: (text: string) => BigInt(text),
  date: (time: number | null) => new Date(time ?? NaN),
  buffer: (text: string) => Buffer.from(text, 'base64'),
  decimal: (text: string) => new Decimal(text),
  html: (markup: string) => new SafeHtml(markup),
  array: (items: unknown[]) => items.map(read),
  set: (items: unknown[]) => new Set(items.map(read)),
  map: (pairs: Pairs) => new Map(pairs.map(([key, value]) => [read(key), read(value)])),
  object: (pairs: Pairs) => Object.fromEntries(pairs.map(([key, value]) => [key, read(value)])),
};

export function encodeValue(cache: string, value: unknown): string {
  return JSON.stringify(new Writer(cache, 'value').write(value, 'value'));
}

export function decodeValue(text: string): unknown {
  return read(JSON.parse(text));
}

/** Equal keys give the same short text, whatever the order of an object's properties. */
export function encodeKey(cache: string, key: unknown): string {
  return createHash('sha256')
    .update(JSON.stringify(new Writer(cache, 'key').write(key, 'key')))
    .digest('base64url');
}

function read(node: unknown): unknown {
  return Array.isArray(node) ? READERS[node[0] as string]?.(node[1] as never) : node;
}

class Writer {
  private readonly around = new Set<object>();

  constructor(
    private readonly cache: string,
    private readonly role: 'key' | 'value',
  ) {}

  write(value: unknown, path: string): unknown {
    if (value === null || typeof value === 'string' || typeof value === 'boolean') return value;
    if (value === undefined) return ['undefined'];
    if (Object.is(value, -0)) return ['number', '-0'];
    if (typeof value === 'number') return Number.isFinite(value) ? value : ['number', String(value)];
    if (typeof value === 'bigint') return ['bigint', String(value)];
    if (typeof value !== 'object') return this.refuse(path, `a ${typeof value}`);
    if (this.around.has(value)) return this.refuse(path, 'a circular reference');

    this.around.add(value);
    const tagged = this.writeObject(value, path);
    this.around.delete(value);
    return tagged;
  }

  private writeObject(value: object, path: string): Tagged {
    const each = (items: Iterable<unknown>, at = path): unknown[] =>
      [...items].map((item, index) => this.write(item, `${at}[${index}]`));

    if (value instanceof Domain) return this.writeDomain(value as Domain<unknown>, path);
    if (value instanceof SafeHtml) return ['html', value.markup];
    if (value instanceof Decimal) return ['decimal', value.valueOf()];
    if (Buffer.isBuffer(value)) return ['buffer', value.toString('base64')];
    if (types.isDate(value)) return ['date', value.getTime()];
    if (types.isSet(value)) return ['set', each(value)];
    if (types.isMap(value)) return ['map', [...value].map((pair, index) => each(pair, `${path}[${index}]`))];

    if (Array.isArray(value)) {
      const items = each(value);
      const extra = Object.getOwnPropertyNames(value).slice(value.length + 1)[0];
      return extra === undefined ? ['array', items] : this.refuse(path, `an array with the property "${extra}"`);
    }

    // Not a comparison with Object.prototype, of which Jest has two.
    const prototype = Object.getPrototypeOf(value) as object | null;
    const isPlain = !prototype || (!Object.getPrototypeOf(prototype) && prototype.constructor?.name === 'Object');
    if (!isPlain) return this.refuse(path, `an instance of ${value.constructor?.name ?? 'a class'}`);

    const names = this.role === 'key' ? Object.keys(value).sort() : Object.keys(value);
    return ['object', names.map((name) => [name, this.write(value[name as never], `${path}.${name}`)])];
  }

  private writeDomain(object: Domain<unknown>, path: string): Tagged {
    const { name } = object.constructor;
    if (this.role === 'value') {
      const hint = 'It belongs to one session. Cache its id or plain values, or give the query { cache: true }.';
      return this.refuse(path, `the domain object ${name}`, hint);
    }

    const id = object.ident();
    return id === null ? this.refuse(path, `an unsaved ${name}`) : ['domain', [name, this.write(id, `${path}.id`)]];
  }

  private refuse(path: string, what: string, hint?: string): never {
    const usual = this.role === 'key' ? 'Give a key of plain values, as with the option "key".' : 'Use plain values.';
    throw new SangrealError('E_NOT_CACHEABLE', `The cache "${this.cache}" cannot take ${path}, which is ${what}.`, {
      hint: hint ?? usual,
    });
  }
}
