import { isClass, isPlainObject, type Class } from '@sangreal/core';
import { declaresProperties, errorsOf, FieldError, propertiesOf, SKIP, UploadedFile } from '@sangreal/validation';
import type { ObjectError, PropertyDescription } from '@sangreal/validation';
import { isDomainClass } from '../controllers/domain-class';
import type { WebRuntime } from '../dispatch/web-runtime';
import type { Values } from '../params/parameter-tree';

// These shapes are part of the stored format. Every value is tagged, so that no user's data can pass for an object.

export type Packed =
  | [tag: 'data', value: unknown]
  | [tag: 'list', elements: Packed[]]
  | [tag: 'record' | 'map', entries: PackedRecord]
  | [tag: 'object', object: PackedObject]
  /** An object that came earlier, by its place among the objects. */
  | [tag: 'again', place: number];

export type PackedRecord = [key: string, value: Packed][];

export interface PackedObject {
  readonly class: string;
  /** With an id, the row is loaded again, and `values` has only what had changed. */
  readonly id?: unknown;
  readonly values: PackedRecord;
  readonly errors: PackedError[];
}

export type PackedError = Pick<ObjectError, 'code' | 'message'> &
  Partial<Pick<FieldError, 'field' | 'constraint' | 'bindingFailure'>> & { readonly rejectedValue?: unknown };

interface Row {
  ident?(): unknown;
  readonly dirtyPropertyNames?: readonly string[];
}

const LOADED = Symbol.for('sangreal.loaded');

/** Turns the model of a `chain` into data for a session, in which domain objects and commands keep their class and errors. */
export class ModelPacker {
  private readonly places = new Map<object, number>();
  private readonly open = new Set<object>();

  constructor(private readonly runtime: WebRuntime) {}

  record(values: object): PackedRecord {
    return Object.entries(values).map(([key, value]) => [key, this.pack(value)]);
  }

  private pack(value: unknown): Packed {
    // A circle is left for the session to refuse.
    if (typeof value !== 'object' || value === null || this.open.has(value)) return ['data', value];
    if (value instanceof UploadedFile) return ['data', null];
    if (isDescribed(value)) return this.packObject(value);
    if (!Array.isArray(value) && !isPlainObject(value)) return ['data', value];

    this.open.add(value);
    const packed: Packed = Array.isArray(value)
      ? ['list', Array.from(value, (element) => this.pack(element))]
      : ['record', this.record(value)];
    this.open.delete(value);
    return packed;
  }

  private packObject(object: object): Packed {
    const place = this.places.get(object);
    if (place !== undefined) return ['again', place];

    const type = object.constructor as Class;
    this.places.set(object, this.places.size);
    this.runtime.chainedClasses.set(type.name, type);

    const id = idOf(object);
    const dirty = id === undefined ? undefined : ((object as Row).dirtyPropertyNames ?? []);
    const properties = propertiesOf(type).filter(
      (property) => !property.secret && (!dirty || dirty.includes(property.name) || hasChangedChild(object, property)),
    );
    const values = properties.flatMap((property): PackedRecord => {
      const packed = this.packProperty(object, property);
      return packed ? [[property.name, packed]] : [];
    });

    // An assigned id need not be a declared property.
    if (dirty === undefined && (object as Values).id != null) values.push(['id', this.pack((object as Values).id)]);
    return ['object', { class: type.name, id, values, errors: errorsOf(object).allErrors.map(packError) }];
  }

  private packProperty(object: object, { name, kind }: PropertyDescription): Packed | undefined {
    const held = (object as Values)[name] as { [LOADED]?: () => unknown; id?: unknown } | null | undefined;
    if (!held?.[LOADED]) return this.pack(held);

    const loaded = held[LOADED]();
    if (loaded === held) return kind.shape === 'one' && held.id !== undefined ? ['data', held.id] : undefined;

    const isMap = kind.shape === 'many' && !Array.isArray(loaded);
    return isMap
      ? ['map', [...(loaded as Map<string, unknown>)].map(([key, member]) => [key, this.pack(member)])]
      : this.pack(loaded);
  }
}

function isDescribed({ constructor: type }: object): boolean {
  return isClass(type) && (isDomainClass(type) || declaresProperties(type));
}

function idOf(object: object): unknown {
  if (!isDomainClass(object.constructor)) return undefined;
  return ((object as Row).ident ? (object as Row).ident?.() : (object as Values).id) ?? undefined;
}

function hasChangedChild(object: object, property: PropertyDescription): boolean {
  if (!property.kind.read || property.kind.read(object, property) === SKIP) return false;

  const isChanged = (child: Row): boolean => errorsOf(child).hasErrors() || Boolean(child.dirtyPropertyNames?.length);
  return [...(property.kind.children?.(object, property) ?? [])].some(([, child]) => isChanged(child));
}

function packError(error: ObjectError): PackedError {
  const { code, message } = error;
  if (!(error instanceof FieldError)) return { code, message };

  // A form needs the rejected value only when that is what somebody typed.
  const { field, constraint, bindingFailure, rejectedValue: value } = error;
  const isPlain = ['string', 'number', 'boolean'].includes(typeof value);
  return { code, message, field, constraint, bindingFailure, rejectedValue: isPlain ? value : null };
}
