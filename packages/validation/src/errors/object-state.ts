import { camelCase, type Class } from '@sangreal/core';
import { modelOf, requireProperty } from '../properties/class-model';
import { readProperty, SKIP, type PropertyDescription } from '../properties/property-description';
import { Errors, type FieldLookup } from './errors';
import { errorUnder, FieldError } from './field-error';

export interface DeferredWork {
  readonly field: string;
  /** The field was bound again, so what this work finds wrong no longer counts. */
  superseded: boolean;
}

interface BindingFailure {
  readonly errors: FieldError[];
  /** What the property held instead. */
  readonly kept: unknown;
}

/** What binding and validation remember of an object. One that never had an error has none. */
export interface ObjectState {
  readonly errors: Errors;
  /** Whether anything has asked for the errors since the last validation. */
  read: boolean;
  failures?: Map<string, BindingFailure> | undefined;
  deferred?: { readonly binding: DeferredWork; readonly work: () => Promise<void> }[] | undefined;
  settling?: Promise<void> | undefined;
}

const states = new WeakMap<object, ObjectState>();

export function peekState(object: object): ObjectState | undefined {
  return states.get(object);
}

export function stateOf(object: object): ObjectState {
  let state = states.get(object);
  if (!state) {
    const errors = new Errors(camelCase(object.constructor.name), (field) => lookUp(object, field));
    states.set(object, (state = { errors, read: false }));
  }
  return state;
}

/** The errors of any bound or validated object, such as an embedded one that has no `errors` of its own. */
export function errorsOf(object: object): Errors {
  const state = stateOf(object);
  state.read = true;
  return state.errors;
}

/** Whether an object has errors that nothing has looked at. */
export function hasUnreadErrors(object: object): boolean {
  const state = states.get(object);
  return state !== undefined && !state.read && state.errors.hasErrors();
}

/** Adds an error for a property, and does not count as reading the errors. */
export function rejectField(object: object, field: string, code: string): void {
  stateOf(object).errors.rejectValue(field, code);
}

export function clearErrors(object: object): void {
  const state = states.get(object);
  if (!state?.errors.hasErrors() && !state?.failures) return;

  state.errors.remove();
  state.failures = undefined;

  // A nested object's errors would come back with the next validation.
  for (const property of modelOf(object.constructor as Class).properties) {
    for (const [, child] of property.kind.children?.(object, property) ?? []) clearErrors(child);
  }
}

/** Drops what an earlier binding or validation found in a field that is being bound again. */
export function forgetField(object: object, name: string): void {
  const state = states.get(object);
  if (!state) return;

  state.failures?.delete(name);
  state.errors.remove((error) => error instanceof FieldError && error.field.split(/[.[]/, 1)[0] === name);
  for (const { binding } of state.deferred ?? []) binding.superseded ||= binding.field === name;
}

export function recordFailure(object: object, property: PropertyDescription, error: FieldError): void {
  const state = stateOf(object);
  const failures = (state.failures ??= new Map<string, BindingFailure>());
  const errors = failures.get(property.name)?.errors ?? [];

  errors.push(error);
  failures.set(property.name, { errors, kept: readProperty(object, property) });
  state.errors.add(error);
}

/** The errors of a binding that failed, unless the property has been given another value since. */
export function standingFailure(
  state: ObjectState,
  property: PropertyDescription,
  value: unknown,
): FieldError[] | undefined {
  const failure = state.failures?.get(property.name);
  if (!failure) return undefined;

  // Loading an association, or reading a collection again, is no new value.
  const { read, shape } = property.kind;
  const comparable = failure.kept !== SKIP && value !== SKIP && !(read && shape === 'many');
  if (!comparable || Object.is(failure.kept, value)) return failure.errors;

  state.failures?.delete(property.name);
  return undefined;
}

/** Shows a nested object's errors on its owner. */
export function reportNested(owner: object, path: string, child: object): void {
  const errors = states.get(child)?.errors;
  if (errors?.hasErrors()) for (const error of errors) stateOf(owner).errors.add(errorUnder(path, error));
}

/** Runs the work that binding left, in order. It returns no promise when there is none. */
export function settleBinding(object: object): Promise<void> | undefined {
  const state = states.get(object);
  if (!state?.deferred?.length) return undefined;

  return (state.settling ??= runDeferred(state).finally(() => (state.settling = undefined)));
}

async function runDeferred({ deferred = [] }: ObjectState): Promise<void> {
  // Work that throws stays in the list, or a second try would save the object without it.
  for (let next = deferred[0]; next; next = deferred[0]) {
    await next.work();
    deferred.shift();
  }
}

function lookUp(object: object, field: string): ReturnType<FieldLookup> {
  const type = object.constructor as Class;
  const [first = '', ...rest] = field.split(/[.[\]]+/).filter(Boolean);
  const model = modelOf(type);

  let subject = model.byName.get(first);
  if (!subject && !(first in object) && !model.reserved.includes(first)) requireProperty(type, first);

  let value = subject ? readProperty(object, subject) : (object as Record<string, unknown>)[first];
  for (const step of rest) {
    if (!/^\d+$/.test(step)) subject = subject?.target && modelOf(subject.target).byName.get(step);
    value = (value as Record<string, unknown> | null | undefined)?.[step];
  }

  const name = subject?.name ?? rest.at(-1) ?? first;
  return { subject: subject ?? { name, secret: /password/i.test(name) }, value: value === SKIP ? undefined : value };
}
