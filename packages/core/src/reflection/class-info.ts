/** The reflect-metadata key under which the compiler stores a function that returns a `ClassInfo`. */
export const REFLECTION_KEY = 'sangreal:class';

export type Visibility = 'public' | 'protected' | 'private';

/** A declared type. `nullable` is true for `| null`, `| undefined` and `?`. */
export type TypeInfo = { readonly nullable?: boolean } & (
  | { readonly kind: 'string' | 'number' | 'boolean' | 'bigint' }
  /** An object literal type, or an interface of the same file. */
  | { readonly kind: 'object' }
  /** No annotation, `any`, or a type too rich to describe. */
  | { readonly kind: 'unknown' }
  | { readonly kind: 'literals'; readonly values: readonly (string | number)[] }
  | { readonly kind: 'array'; readonly element: TypeInfo }
  | TypeReference
);

/** A named type, such as `Date`, `One<Artist>` or an enum. `referencedValue` gives the class or enum itself. */
export interface TypeReference {
  readonly kind: 'reference';
  readonly name: string;
  readonly arguments?: readonly TypeInfo[];
  readonly resolve?: () => unknown;
}

export interface ParameterInfo {
  /** Missing for a destructured parameter. */
  readonly name?: string;
  readonly type: TypeInfo;
  /** It has a `?` or a default value. */
  readonly optional?: boolean;
  readonly rest?: boolean;
}

export interface MethodInfo {
  readonly visibility: Visibility;
  /** It is declared `async`, or as returning a `Promise`. */
  readonly async?: boolean;
  readonly parameters: readonly ParameterInfo[];
}

/** What the compiler saw of one class's own instance members. */
export interface ClassInfo {
  readonly abstract?: boolean;
  /** Only fields that have a decorator. */
  readonly fields: Readonly<Record<string, TypeInfo>>;
  readonly methods: Readonly<Record<string, MethodInfo>>;
}
