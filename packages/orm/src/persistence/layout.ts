import type { Row } from '../connection/statement';
import type { Column, Table } from '../model/columns';
import type { EntityModel } from '../model/entity-model';
import { columnsOf, type EmbeddedProperty, type PersistentProperty } from '../model/properties';
import type { ToOneProperty, ValueProperty } from '../model/properties';

/** One column of a class, and where its value is in an object. */
export interface Slot {
  /** Its place in a snapshot. */
  readonly index: number;
  readonly column: Column;
  readonly property: ValueProperty | ToOneProperty;
  /** The names that lead to it; more than one inside an embedded object. */
  readonly path: readonly string[];
}

const layouts = new WeakMap<EntityModel, Layout>();

/** What reading and writing a class's objects needs, worked out on first use. */
export class Layout {
  readonly slots: readonly Slot[];
  readonly idSlots: readonly Slot[];
  readonly versionSlot: Slot | undefined;
  /** The slots that an update may write. */
  readonly valueSlots: readonly Slot[];
  readonly toOneSlots: readonly Slot[];
  readonly dateCreated: Slot | undefined;
  readonly lastUpdated: Slot | undefined;
  /** The tables that hold a part of each object, the root's first. */
  readonly tables: readonly Table[];
  /** Sets an object's values from a snapshot. */
  readonly assign: (object: object, snapshot: Row) => void;
  private readonly byColumn: ReadonlyMap<Column, Slot>;

  private constructor(readonly model: EntityModel) {
    this.slots = slotsOf(model.properties.values(), []).map((slot, index) => ({ ...slot, index }));
    this.byColumn = new Map(this.slots.map((slot) => [slot.column, slot]));

    this.idSlots = model.id.parts.map(({ column }) => this.slotOf(column));
    this.versionSlot = model.version && this.slotOf(model.version.column);
    this.valueSlots = this.slots.filter(
      (slot) => slot.column.formula === undefined && slot !== this.versionSlot && !this.idSlots.includes(slot),
    );
    this.toOneSlots = this.slots.filter(({ property }) => property.kind === 'toOne');
    this.dateCreated = this.timestamp('dateCreated');
    this.lastUpdated = this.timestamp('lastUpdated');

    const lineage: Table[] = [];
    for (let next: EntityModel | undefined = model; next; next = next.parent) lineage.unshift(next.table);
    this.tables = [...new Set(lineage)];
    this.assign = this.compileAssign();
  }

  static of(model: EntityModel): Layout {
    let layout = layouts.get(model);
    if (!layout) layouts.set(model, (layout = new Layout(model)));
    return layout;
  }

  slotOf(column: Column): Slot {
    return this.byColumn.get(column) as Slot;
  }

  /** The value that a snapshot has for a column. */
  stored(snapshot: Row, column: Column): unknown {
    return column.codec.decode(snapshot[this.slotOf(column).index]);
  }

  private timestamp(name: string): Slot | undefined {
    return this.valueSlots.find(({ path, property }) => path.join() === name && property.description?.generated);
  }

  // Straight-line code for each class lets V8 keep every access monomorphic. It holds only property names.
  private compileAssign(): Layout['assign'] {
    const types: unknown[] = [];
    const at = (column: Column): number => this.slotOf(column).index;

    const assignAll = (target: string, properties: Iterable<PersistentProperty>): string[] =>
      [...properties].flatMap((property) => {
        const field = `${target}[${JSON.stringify(property.name)}]`;
        if (property.kind === 'value') return `${field} = decode${at(property.column)}(row[${at(property.column)}]);`;
        if (property.kind !== 'embedded') return [];

        const type = types.push(property.type) - 1;
        const stored = columnsOf(property).filter(({ formula }) => formula === undefined);
        const absent = property.nullable ? stored.map((column) => `row[${at(column)}] === null`).join(' && ') : '';
        const inner = assignAll(`part${type}`, property.properties.values());
        return [
          `if (${absent || false}) ${field} = null; else {`,
          `const part${type} = ${field} = new types[${type}]();`,
          ...inner,
          '}',
        ];
      });

    const body = assignAll('object', this.model.properties.values()).join('\n');
    const decoders = this.slots.map(({ index }) => `decode${index}`);
    const factory = new Function('types', ...decoders, `'use strict'; return (object, row) => {\n${body}\n};`);
    return factory(types, ...this.slots.map(({ column }) => column.codec.decode)) as Layout['assign'];
  }
}

function slotsOf(
  properties: Iterable<PersistentProperty | EmbeddedProperty>,
  above: readonly string[],
): Omit<Slot, 'index'>[] {
  return [...properties].flatMap((property) => {
    const path = [...above, property.name];
    if (property.kind === 'embedded') return slotsOf(property.properties.values(), path);
    return property.kind === 'value' || property.kind === 'toOne' ? [{ column: property.column, property, path }] : [];
  });
}
