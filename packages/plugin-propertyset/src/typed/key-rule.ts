import { Command, didYouMean, propertiesOf, Property, SangrealError, type LogicalType } from '@sangreal/runtime';
import { IllegalPropertyError } from '../errors';
import type { Change } from '../stores/store';
import { toEntry, valueOf, type Entry } from '../values/entry';
import { TYPE_NAMES, typeNamed, type PropertyType, type PropertyTypeName } from '../values/property-type';
import { checkKey } from '../values/text';
import type { PropertyDefinition } from './definition';

const LOGICAL_TYPES: Readonly<Record<PropertyTypeName, LogicalType>> = {
  boolean: 'boolean',
  int: 'int',
  long: 'bigint',
  double: 'float',
  string: 'text',
  text: 'text',
  date: 'datetime',
  object: 'json',
  xml: 'text',
  data: 'binary',
  properties: 'json',
};

/** One defined key. Its constraints are those of a command with one field, so they act and read as any others do. */
export class KeyRule {
  readonly type: PropertyType;
  readonly fallback: Entry;
  private readonly field: string;
  private readonly holder: new () => Command;

  constructor(
    readonly key: string,
    definition: PropertyDefinition,
  ) {
    checkKey(key);
    const { type: name, default: fallback = null, ...constraints } = definition;
    const type = typeNamed(name);
    if (!type || !TYPE_NAMES.includes(name)) {
      throw new SangrealError('E_INVALID_PROPERTY', `The property "${key}" has no type "${name}".`, {
        hint: didYouMean(String(name), TYPE_NAMES) ?? `Use one of ${TYPE_NAMES.join(', ')}.`,
      });
    }
    this.type = type;
    this.fallback = toEntry(key, type, fallback);

    // The field's name gives the label in messages.
    const plain = key.replace(/[^\p{L}\p{N}]+(.?)/gu, (_, next: string) => next.toUpperCase());
    this.field = /^\p{L}/u.test(plain) && !(plain in Command.prototype) ? plain : 'value';
    this.holder = class PropertySet extends Command {};
    Property({ ...constraints, type: LOGICAL_TYPES[name] } as never)(this.holder.prototype as object, this.field);

    // A misspelt or unsuitable constraint fails here, and not at the first write.
    propertiesOf(this.holder);
  }

  /** Checks what a change would store. */
  guard(change: Change): Change {
    return { ...change, apply: async (current) => this.check(await change.apply(current)) };
  }

  private async check(entry: Entry): Promise<Entry> {
    if (entry.stored === null) return entry;

    const holder = Object.assign(new this.holder(), { [this.field]: valueOf(entry) });
    // Validation may round it, for `scale`.
    if (await holder.validate()) return toEntry(this.key, this.type, holder[this.field]);

    const errors = holder.errors.getFieldErrors(this.field);
    const reasons = errors.map(({ message }) => message).join('; ');
    throw new IllegalPropertyError(`The property "${this.key}" is not valid: ${reasons}`, { errors });
  }
}
