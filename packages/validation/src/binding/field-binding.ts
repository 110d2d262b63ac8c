import { isPlainObject, type Class } from '@sangreal/core';
import { fieldError } from '../errors/field-error';
import { recordFailure, reportNested, stateOf, type DeferredWork } from '../errors/object-state';
import { propertyOf } from '../properties/class-model';
import type { PropertyDescription } from '../properties/property-description';
import { parseValue, singleValue } from '../types/convert';
import { memberNamed } from '../types/declared-type';
import type { LogicalType } from '../types/logical-type';
import type { PathFilter } from './path-filter';
import { entriesOf, nested, type Source } from './source';

/** On an object from XML that has one child: that child's name. */
const ONLY_CHILD: unique symbol = Symbol.for('sangreal.onlyChild');

/** What one level of a binding passes to the next. */
export interface BindingScope {
  readonly filter: PathFilter;
  readonly localised: boolean;
  readonly depth: number;
  readonly bindObject: (target: object, source: Source, scope: BindingScope) => void;
}

/** The binding of one property of one object. A `PropertyKind` gets it, and assigns or rejects the value. */
export class FieldBinding {
  private deferred: DeferredWork | undefined;

  constructor(
    readonly target: object,
    readonly property: PropertyDescription,
    /** What the source has under the property's name; never `undefined`. A lone `_name` marker gives `''`. */
    readonly value: unknown,
    private readonly scope: BindingScope,
  ) {}

  /** Whether `include` or `exclude` hold back a part of this property, which must then not be replaced or cleared. */
  get partial(): boolean {
    return this.scope.filter.partial;
  }

  /** Whether `include` and `exclude` let a name inside this property through, such as `id`. */
  allows(name: string): boolean {
    return this.scope.filter.into(name) !== undefined;
  }

  /** The value's elements with their indexes. A lone value is a list of one. */
  entries(): [number, unknown][] {
    const { value, property } = this;
    const child = (value as { [ONLY_CHILD]?: string } | null)?.[ONLY_CHILD];

    // In XML, <tracks><song/></tracks> is a list of one, and <tracks><title/></tracks> is that one itself.
    const isWrapper = child !== undefined && child !== 'id' && !(property.target && propertyOf(property.target, child));
    return isWrapper ? [[0, (value as Source)[child]]] : entriesOf(value);
  }

  /** The fields of a nested value, or nothing when it is not an object. */
  fieldsOf(value: unknown): Source | undefined {
    return isPlainObject(value) ? nested(value) : undefined;
  }

  /** Converts a value as the request spelt it. */
  parse(type: LogicalType, value: unknown): unknown {
    const { property, scope } = this;
    const raw = property.enumeration ? memberNamed(property, singleValue(value)) : value;
    return parseValue(type, raw, { locale: scope.localised ? undefined : null, trim: !property.secret });
  }

  assign(value: unknown): void {
    (this.target as Record<string, unknown>)[this.property.name] = value;
  }

  /** Adds an error that lasts, and so blocks a save, until the property gets another value. */
  reject(code = 'typeMismatch', value: unknown = this.value): void {
    if (this.deferred?.superseded) return;

    const { target, property } = this;
    const error = fieldError(target.constructor as Class, property, { code, value, bindingFailure: true });
    recordFailure(target, property, error);
  }

  /** Leaves work that must wait, such as loading a row, to the start of the next validation. It may call `reject`. */
  defer(work: () => Promise<void>): void {
    this.deferred ??= { field: this.property.name, superseded: false };
    (stateOf(this.target).deferred ??= []).push({ binding: this.deferred, work });
  }

  /** Binds a nested object. Its errors show on this one under the property's name and `suffix`, such as `[0]`. */
  bindInto(child: object, source: Source, suffix = ''): void {
    const { scope } = this;
    scope.bindObject(child, source, { ...scope, depth: scope.depth + 1 });
    reportNested(this.target, this.property.name + suffix, child);
  }
}
