import { didYouMean, type Domain } from '@sangreal/runtime';
import { IllegalPropertyError } from '../errors';
import type { EntityId } from '../gorm/entity';
import { pairsOf, PropertySet, readAs } from '../property-set';
import { currentService } from '../property-set-service';
import { increase, put } from '../stores/changes';
import type { Store } from '../stores/store';
import { toEntry, valueOf, type Entry, type PropertyValue } from '../values/entry';
import type { InputOf, NumericKey, PropertyDefinitions, ValueOf, Checked } from './definition';
import { KeyRule } from './key-rule';

/** The keys of `definePropertySet`, which can be applied to any set. */
export interface PropertySetDefinition<D extends PropertyDefinitions> {
  /** The typed view of a saved domain object's set, of an entity's, or of any other. */
  of(...owner: [owner: Domain<unknown> | PropertySet] | [entityId: EntityId, entityName: string]): TypedPropertySet<D>;
}

/** Declares keys with their types, defaults and constraints, so that the compiler and validation check each use. */
export function definePropertySet<const D extends PropertyDefinitions>(
  definitions: D & NoInfer<Checked<D>>,
): PropertySetDefinition<D> {
  const rules = new Map(
    Object.entries(definitions as D).map(([key, definition]) => [key, new KeyRule(key, definition)]),
  );

  return {
    of(...owner) {
      const [first] = owner;
      const set =
        first instanceof PropertySet ? first : currentService().getPropertySet(...(owner as [Domain<unknown>]));
      return new TypedPropertySet(PropertySet.storeOf(set), rules);
    },
  };
}

/** A set seen through a definition. Its other keys are left alone. */
export class TypedPropertySet<D extends PropertyDefinitions> {
  /** @internal */
  constructor(
    private readonly store: Store,
    private readonly rules: ReadonlyMap<string, KeyRule>,
  ) {}

  /** The stored value, else the default, else null. */
  async get<K extends keyof D & string>(key: K): Promise<ValueOf<D[K]>> {
    return valueUnder(this.rule(key), await this.store.read(key)) as ValueOf<D[K]>;
  }

  /** Throws `IllegalPropertyError` for a value that breaks a constraint. */
  set<K extends keyof D & string>(key: K, value: InputOf<D[K]>): Promise<void> {
    return this.setAll({ [key]: value } as never);
  }

  /** Every defined key, in one query. */
  async getAll(): Promise<{ -readonly [K in keyof D]: ValueOf<D[K]> }> {
    const entries = new Map((await this.store.readAll()).map((entry) => [entry.key, entry]));
    return Object.fromEntries([...this.rules].map(([key, rule]) => [key, valueUnder(rule, entries.get(key))])) as never;
  }

  /** Sets all of these or none. */
  async setAll(values: { readonly [K in keyof D]?: InputOf<D[K]> }): Promise<void> {
    const changes = pairsOf(values).map(([key, value]) => {
      const rule = this.rule(key);
      return rule.guard(put(toEntry(key, rule.type, value)));
    });
    await this.store.write(changes);
  }

  /** Adds atomically, starting from the default, and returns the result, which must meet the constraints. */
  async increment<K extends NumericKey<D>>(key: K, by: number | bigint = 1): Promise<NonNullable<ValueOf<D[K]>>> {
    const rule = this.rule(key);
    const [entry] = await this.store.write([rule.guard(increase(key, by, rule.fallback))]);
    return entry?.stored as never;
  }

  /** Removes a key, so that it reads as its default again. */
  async remove(key: keyof D & string): Promise<void> {
    await this.store.remove(this.rule(key).key);
  }

  private rule(key: string): KeyRule {
    const rule = this.rules.get(key);
    if (rule) return rule;
    throw new IllegalPropertyError(`The property "${key}" is not defined.`, {
      hint: didYouMean(String(key), this.rules.keys()),
    });
  }
}

function valueUnder({ type, fallback }: KeyRule, entry: Entry | undefined): PropertyValue {
  return readAs(entry, type) ?? valueOf(fallback);
}
