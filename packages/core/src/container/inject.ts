import { lineageOf, type Class } from '../class';

export interface InjectOptions {
  /** The bean's name, when it differs from the field's. */
  name?: string;
  /** Leaves the field undefined when there is no such bean, instead of stopping the boot. */
  optional?: boolean;
}

export interface Injection {
  readonly property: string;
  readonly bean: string;
  readonly optional: boolean;
}

const declared = new WeakMap<object, Injection[]>();

/** Fills a field with the bean of the same name: `@Inject() storeService!: StoreService`. */
export function Inject(options: string | InjectOptions = {}): (prototype: object, property: string) => void {
  const { name, optional = false }: InjectOptions = typeof options === 'string' ? { name: options } : options;

  return ({ constructor }, property) => {
    declared.set(constructor, [...(declared.get(constructor) ?? []), { property, bean: name ?? property, optional }]);
  };
}

/** A class's injected fields, inherited ones included. A subclass's declaration wins. */
export function injectionsOf(type: Class): Injection[] {
  const all = lineageOf(type)
    .reverse()
    .flatMap((owner) => declared.get(owner) ?? []);
  return [...new Map(all.map((injection) => [injection.property, injection])).values()];
}
