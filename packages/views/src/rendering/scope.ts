/** A getter of the model's class counts, but nothing that every object inherits does. */
export function hasVariable(values: object, name: string): boolean {
  return name in values && (!(name in Object.prototype) || Object.hasOwn(values, name));
}

/** The variables of a view: its model, over those of the view that rendered it. The model is never changed. */
export class Scope {
  private added: Map<string, unknown> | undefined;

  constructor(
    private readonly model: object,
    private readonly parent?: Scope,
  ) {}

  has(name: string): boolean {
    return this.added?.has(name) || hasVariable(this.model, name) || (this.parent?.has(name) ?? false);
  }

  get(name: string): unknown {
    if (this.added?.has(name)) return this.added.get(name);
    return hasVariable(this.model, name) ? (this.model as Record<string, unknown>)[name] : this.parent?.get(name);
  }

  set(name: string, value: unknown): void {
    (this.added ??= new Map()).set(name, value);
  }

  get names(): string[] {
    return [...new Set([...(this.parent?.names ?? []), ...Object.keys(this.model), ...(this.added?.keys() ?? [])])];
  }

  /** A live view of it as an object. */
  asObject(): Record<string, unknown> {
    return new Proxy<Record<string, unknown>>(
      {},
      {
        get: (_, name) => this.get(String(name)),
        has: (_, name) => this.has(String(name)),
        set: (_, name, value) => (this.set(String(name), value), true),
        ownKeys: () => this.names,
        getOwnPropertyDescriptor: (_, name) =>
          this.has(String(name)) ? { value: this.get(String(name)), enumerable: true, configurable: true } : undefined,
      },
    );
  }
}
