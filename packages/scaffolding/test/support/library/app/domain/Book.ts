import { BelongsTo, Decimal, Domain, Embedded, HasMany, ManyToMany, Property, Reference } from 'sangreal';
import type { Many, ManyMap, One } from 'sangreal';
import { Author } from './Author';
import { Publisher } from './Publisher';
import { Topic } from './Topic';

export enum Binding {
  Paperback,
  HardCover,
}

export class Shelf {
  @Property() room!: string;
  @Property({ min: 1 }) row!: number;
}

/** It has every type of property, and every kind of association that its neighbours lack. */
export class Book extends Domain {
  @Property({ maxSize: 120 }) title!: string;
  @BelongsTo(() => Author) author!: One<Author>;
  @Property({ range: [1450, 2100] }) year!: number;
  @Property() genre!: 'Novel' | 'Poetry' | 'Essay' | null;
  @Property({ scale: 2, min: 0 }) price?: Decimal;
  @Property() available: boolean = true;
  @Reference(() => Publisher) publisher!: One<Publisher | null>;
  @Property({ type: 'text' }) summary?: string;
  @Property({ matches: /\d{13}/ }) isbn?: string;
  @Property({ url: true }) website?: string;
  @Property() binding?: Binding;
  @Property() signed?: boolean;
  @Property({ type: 'float' }) weight?: number;
  @Property() copiesSold?: bigint;
  @Property({ type: 'date' }) publishedOn?: string;
  @Property() lastLent?: Date;
  @Property({ type: 'uuid' }) barcode?: string;
  @Property({ type: 'json' }) extras?: object;
  @Property() cover?: Buffer;
  @Property({ secret: true }) vaultCode?: string;
  @Property({ bindable: false }) featured: boolean = false;
  @Property({ formula: 'year + 70' }) freeFrom!: number;
  @ManyToMany(() => Topic) topics!: Many<Topic>;
  @HasMany(() => Book, { list: true, mappedBy: 'none' }) sequels!: Many<Book>;
  @HasMany('string', { list: true }) awards!: Many<string>;
  @HasMany('string', { inList: ['print', 'audio', 'digital'] }) formats!: Many<string>;
  @HasMany('string', { map: true }) translations!: ManyMap<string>;
  @Embedded(() => Shelf) shelf?: Shelf;
  @Property() dateCreated!: Date;
  @Property() lastUpdated!: Date;
}
