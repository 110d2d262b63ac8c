import { classInfo, didYouMean, lineageOf, SangrealError, type Class, type TypeInfo } from '@sangreal/core';
import { shapeOf } from '@sangreal/validation';
import {
  declaredArguments,
  requestParameterName,
  typeInfoOf,
  type ActionDefinition,
  type ArgumentTypes,
} from './action-declarations';
import { Controller, type ControllerSettings } from './controller';
import { checkInterceptors, INTERCEPTORS } from './interceptors';

export interface ActionParameter {
  /** The parameter that it is bound from. A destructured argument has none, and gets all of `params`. */
  readonly name: string | undefined;
  readonly type: TypeInfo;
  /** It gets `undefined` in place of null, so that its default applies. */
  readonly optional: boolean;
  /** The class that is bound as a whole, such as a command's. */
  readonly target: Class | undefined;
}

/** One action of one controller. */
export interface Action {
  readonly name: string;
  readonly run: (this: Controller, ...args: never[]) => unknown;
  readonly parameters: readonly ActionParameter[];
  readonly allowedMethods: readonly string[] | undefined;
  readonly allowsCrossSite: boolean;
  readonly responseFormats: readonly string[] | undefined;
}

export interface ControllerActionTable {
  readonly actions: ReadonlyMap<string, Action>;
  readonly defaultAction: Action | undefined;
}

type Definitions = Readonly<Record<string, ActionDefinition>>;
type Body = Pick<Action, 'run' | 'parameters'>;

/** The actions of a controller: its public methods, then those that plugins add under other names. */
export function describeActions(controller: Class, added: Definitions): ControllerActionTable {
  const type = controller as Class & ControllerSettings;
  const { allowedMethods = {}, allowCrossSite = [], responseFormats } = type;
  const bodies = ownActions(controller);

  for (const [name, { run, arguments: types = {} }] of Object.entries(added)) {
    if (!(name in controller.prototype)) bodies.set(name, { run, parameters: parametersFrom(types) });
  }

  const actions = new Map<string, Action>();
  for (const [name, body] of bodies) {
    const methods = ownValue(allowedMethods, name) ?? ownValue(added, name)?.allowedMethods;
    actions.set(name, {
      ...body,
      name,
      allowedMethods: methods === undefined ? undefined : [methods].flat().map((method) => method.toUpperCase()),
      allowsCrossSite: typeof allowCrossSite === 'boolean' ? allowCrossSite : allowCrossSite.includes(name),
      responseFormats,
    });
  }

  // A misspelt name in allowedMethods would leave the real action open to every method.
  requireActions(controller, 'allowedMethods', Object.keys(allowedMethods), actions);
  requireActions(controller, 'allowCrossSite', typeof allowCrossSite === 'boolean' ? [] : allowCrossSite, actions);
  requireActions(controller, 'defaultAction', type.defaultAction ? [type.defaultAction] : [], actions);
  checkInterceptors(controller, [...actions.keys()]);

  const only = actions.size === 1 ? [...actions.values()][0] : undefined;
  return { actions, defaultAction: actions.get(type.defaultAction ?? 'index') ?? only };
}

function ownActions(controller: Class): Map<string, Body> {
  const bodies = new Map<string, Body>();
  const lineage = lineageOf(controller);

  // From the top down, so that a subclass can replace an action, or hide it.
  for (const owner of lineage.slice(0, lineage.indexOf(Controller)).reverse()) {
    const prototype = owner.prototype as object;

    for (const [name, { value }] of Object.entries(Object.getOwnPropertyDescriptors(prototype))) {
      const isCandidate = typeof value === 'function' && canBeAction(name);
      const parameters = isCandidate ? parametersOf(owner, name) : undefined;

      if (parameters) bodies.set(name, { run: value as Body['run'], parameters });
      else bodies.delete(name);
    }
  }
  return bodies;
}

// A method that overrides `render` or `toString` is no action, but `notFound` is the usual name of a page for 404.
function canBeAction(name: string): boolean {
  return name === 'notFound' || !(name in Controller.prototype || INTERCEPTORS.includes(name as never));
}

/** Nothing for a method that is not known to be public, such as one that a plugin put on the class. */
function parametersOf(owner: Class, method: string): ActionParameter[] | undefined {
  const prototype = owner.prototype as object;
  const declared = declaredArguments(prototype, method);
  if (declared) return parametersFrom(declared);

  const info = ownValue(classInfo(owner)?.methods ?? {}, method);
  if (info?.visibility !== 'public') return undefined;

  return info.parameters
    .filter(({ rest }) => !rest)
    .map(({ name, type, optional }, index) =>
      parameter(requestParameterName(prototype, method, index) ?? name, type, optional === true),
    );
}

function parametersFrom(types: ArgumentTypes): ActionParameter[] {
  return Object.entries(types).map(([name, type]) => parameter(name, typeInfoOf(type), false));
}

function parameter(name: string | undefined, type: TypeInfo, optional: boolean): ActionParameter {
  const shape = shapeOf(type);
  return { name, type, optional, target: shape?.many ? undefined : shape?.target };
}

function requireActions(
  controller: Class,
  setting: string,
  names: readonly string[],
  actions: Map<string, Action>,
): void {
  // A base class may name actions that only some of its subclasses have.
  const unknown = Object.hasOwn(controller, setting) ? names.find((name) => !actions.has(name)) : undefined;
  if (unknown === undefined) return;

  throw new SangrealError('E_UNKNOWN_ACTION', `${controller.name}.${setting} names "${unknown}", which is no action.`, {
    hint: didYouMean(unknown, actions.keys()),
  });
}

function ownValue<T>(record: Readonly<Record<string, T>>, name: string): T | undefined {
  return Object.hasOwn(record, name) ? record[name] : undefined;
}
