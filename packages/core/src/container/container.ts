import type { Class } from '../class';
import { didYouMean } from '../errors/did-you-mean';
import { SangrealError } from '../errors/sangreal-error';
import { BeanReference, type BeanOptions, type BeanProcessor, type Beans, type BeanScope } from './beans';
import { injectionsOf, type Injection } from './inject';

interface Definition {
  readonly name: string;
  readonly scope: string;
  readonly type?: Class;
  readonly construct: () => unknown;
  readonly references: readonly unknown[];
  properties: [string, unknown][];
  /** A singleton, once it exists. */
  built?: { readonly bean: unknown };
}

const BUILT_IN_SCOPES = ['singleton', 'prototype'];

export class Container implements Beans {
  private readonly definitions = new Map<string, Definition>();
  private readonly aliases = new Map<string, string>();
  private readonly scopes = new Map<string, BeanScope>();
  private readonly processors: BeanProcessor[] = [];
  private readonly injections = new WeakMap<Class, Injection[]>();
  private readonly building: Definition[] = [];

  get names(): string[] {
    return [...this.definitions.keys(), ...this.aliases.keys()];
  }

  add(name: string, type: Class, options: BeanOptions = {}): void {
    const Type = type as new (...args: unknown[]) => object;
    const args = options.arguments ?? [];
    const construct = args.length ? () => new Type(...args.map((arg) => this.dereference(arg))) : () => new Type();

    this.define(name, construct, { ...options, scope: options.scope ?? (type as { scope?: string }).scope }, type);
  }

  factory(name: string, create: () => unknown, options: BeanOptions = {}): void {
    this.define(name, create, options);
  }

  value(name: string, value: unknown): void {
    this.define(name, () => value, {}).built = { bean: value };
  }

  alias(name: string, target: string): void {
    const { name: canonical } = this.definition(target);
    if (canonical === name) return;

    this.definitions.delete(name);
    this.aliases.set(name, canonical);
  }

  ref(name: string): BeanReference {
    return new BeanReference(name);
  }

  addScope(name: string, scope: BeanScope): void {
    this.scopes.set(name, scope);
  }

  addProcessor(processor: BeanProcessor): void {
    this.processors.push(processor);
  }

  /** Sets properties on top of those in a bean's definition. */
  override(name: string, properties: Readonly<Record<string, unknown>>): void {
    const definition = this.definition(name, 'The setting "beans"');
    definition.properties = Object.entries({ ...Object.fromEntries(definition.properties), ...properties });
    if (definition.built) this.wire(definition.built.bean as object, definition);
  }

  /** Whether a bean is made from this class, and no other bean may be holding an instance of it. */
  canReplace(name: string, type: Class): boolean {
    if (this.definitions.get(name)?.type !== type || [...this.aliases.values()].includes(name)) return false;

    return ![...this.definitions.values()].some(
      (other) =>
        other.references.some((value) => value instanceof BeanReference && value.bean === name) ||
        (other.type && this.injectionsOf(other.type).some(({ bean }) => bean === name)),
    );
  }

  has(name: string): boolean {
    return this.definitions.has(name) || this.aliases.has(name);
  }

  get<T = unknown>(name: string): T {
    const definition = this.definition(name);
    if (definition.built) return definition.built.bean as T;

    const scope = this.scopes.get(definition.scope);
    return (scope ? scope.get(definition.name, () => this.build(definition)) : this.build(definition)) as T;
  }

  inject<T extends object>(object: T): T {
    const type = object.constructor as Class;
    for (const { property, bean, optional } of this.injectionsOf(type)) {
      if (optional && !this.has(bean)) continue;
      this.assign(object, property, this.definition(bean, `${type.name}.${property}`));
    }
    return object;
  }

  verify(type: Class): void {
    for (const { property, bean, optional } of this.injectionsOf(type)) {
      if (!optional) this.definition(bean, `${type.name}.${property}`);
    }
  }

  /** Finds at boot the mistakes that would otherwise wait for a bean's first use. */
  verifyAll(): void {
    const scopes = [...BUILT_IN_SCOPES, ...this.scopes.keys()];

    for (const { name, scope, type, references } of this.definitions.values()) {
      if (!scopes.includes(scope)) {
        throw new SangrealError('E_UNKNOWN_SCOPE', `The bean "${name}" has the unknown scope "${scope}".`, {
          hint: didYouMean(scope, scopes) ?? `Use one of: ${scopes.join(', ')}.`,
        });
      }
      if (type) this.verify(type);
      for (const value of references) {
        if (value instanceof BeanReference) this.definition(value.bean, `The bean "${name}"`);
      }
    }
  }

  private define(name: string, construct: () => unknown, options: BeanOptions, type?: Class): Definition {
    const { scope = 'singleton', properties = {} } = options;
    const references = [...(options.arguments ?? []), ...Object.values(properties)];
    const definition = { name, scope, type, construct, references, properties: Object.entries(properties) };

    this.aliases.delete(name);
    this.definitions.set(name, definition);
    return definition;
  }

  private definition(name: string, wantedBy?: string): Definition {
    const definition = this.definitions.get(name);
    if (definition) return definition;

    const target = this.aliases.get(name);
    if (target !== undefined) return this.definition(target, wantedBy);

    const problem = wantedBy
      ? `${wantedBy} asks for the bean "${name}", but there is none.`
      : `There is no bean "${name}".`;
    throw new SangrealError('E_UNKNOWN_BEAN', problem, { hint: didYouMean(name, this.names) });
  }

  private build(definition: Definition): unknown {
    this.refuseCircle(definition);
    this.building.push(definition);
    try {
      const bean = definition.construct();

      // A singleton is known before it is wired, so that two can need each other.
      if (definition.scope === 'singleton') definition.built = { bean };

      if (typeof bean === 'object' && bean !== null) {
        if (definition.type) this.inject(bean);
        this.wire(bean, definition);
        for (const process of this.processors) process(bean, definition.name);
      }
      return bean;
    } catch (error) {
      definition.built = undefined;
      throw error;
    } finally {
      this.building.pop();
    }
  }

  private refuseCircle(definition: Definition): void {
    const start = this.building.lastIndexOf(definition);
    if (start < 0) return;

    // A singleton that already exists ends the circle the next time round.
    const circle = [...this.building.slice(start), definition];
    if (circle.some(({ built }) => built)) return;

    const names = circle.map(({ name }) => name).join(' -> ');
    throw new SangrealError('E_CIRCULAR_BEANS', `These beans need each other: ${names}.`, {
      hint: 'Make one of them a singleton that gets the other through a field.',
    });
  }

  private wire(bean: object, definition: Definition): void {
    for (const [property, value] of definition.properties) {
      if (value instanceof BeanReference) this.assign(bean, property, this.definition(value.bean));
      else (bean as Record<string, unknown>)[property] = value;
    }
  }

  private assign(object: object, property: string, { name, scope }: Definition): void {
    if (BUILT_IN_SCOPES.includes(scope)) {
      (object as Record<string, unknown>)[property] = this.get(name);
      return;
    }

    // The holder may outlive the scope, so it looks the bean up on every read.
    Object.defineProperty(object, property, {
      configurable: true,
      get: () => this.get(name),
      set: (value: unknown) => Object.defineProperty(object, property, { value, writable: true }),
    });
  }

  private dereference(value: unknown): unknown {
    return value instanceof BeanReference ? this.get(value.bean) : value;
  }

  private injectionsOf(type: Class): Injection[] {
    let injections = this.injections.get(type);
    if (!injections) this.injections.set(type, (injections = injectionsOf(type)));
    return injections;
  }
}
