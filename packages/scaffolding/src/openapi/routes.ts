import type { Application } from '@sangreal/core';
import { ControllerRegistry, declareMappings, type ActionDescription, type Mapping } from '@sangreal/web';
import { Directory, type Managed } from '../controller/directory';
import { addDynamicActions } from '../controller/dynamic-actions';

/** One path and method that leads to an action. */
export interface Route {
  /** With `{name}` for each variable. */
  readonly path: string;
  readonly method: string;
  readonly variables: readonly string[];
  readonly mapping: Mapping;
  readonly controller: string;
  readonly action: ActionDescription;
  /** Set for the five actions that are a scaffolded controller's API. */
  readonly managed: Managed | undefined;
}

const RESOURCE_ACTIONS: Readonly<Record<string, { readonly methods: string[]; readonly needsId: boolean }>> = {
  index: { methods: ['GET'], needsId: false },
  save: { methods: ['POST'], needsId: false },
  show: { methods: ['GET'], needsId: true },
  update: { methods: ['PUT', 'PATCH'], needsId: true },
  delete: { methods: ['DELETE'], needsId: true },
};

const DESCRIBED_METHODS = ['GET', 'POST', 'PUT', 'PATCH', 'DELETE'];

/**
 * The API of each scaffolded controller, and every other action that a mapping gives an HTTP method.
 * An action that only the default mapping reaches is left out, since nothing says that it is more than a page.
 */
export function apiRoutes(application: Application): Route[] {
  const registry = new ControllerRegistry(application);
  addDynamicActions(registry, application);
  const { mappings } = declareMappings(application);

  return application.artefacts('controller').flatMap(({ logicalName: controller }) =>
    registry.actionNames(controller).flatMap((name) => {
      const action = registry.requireAction(controller, name);
      const managed = Object.hasOwn(RESOURCE_ACTIONS, name) ? Directory.of(application).get(controller) : undefined;
      if (name === 'create' || name === 'edit') return [];

      const isDefault = registry.actionName(controller, undefined) === name;
      const routes = mappings
        .filter((mapping) => leadsTo(mapping, controller, name, isDefault) && (managed ?? mapping.methods))
        .flatMap((mapping) => routesOf({ mapping, controller, action, managed }, isDefault));

      // The default mapping reaches it too, but whoever wrote another wants that one used.
      const written = routes.filter(({ mapping }) => mapping.methods);
      return written.length > 0 ? written : routes;
    }),
  );
}

function leadsTo(mapping: Mapping, controller: string, action: string, isDefault: boolean): boolean {
  const { variables } = mapping.pattern;
  if (mapping.view !== undefined || mapping.redirect !== undefined) return false;
  if (!variables.includes('controller') && mapping.controller !== controller) return false;
  return variables.includes('action') || (mapping.action === undefined ? isDefault : mapping.action === action);
}

function routesOf(target: Omit<Route, 'path' | 'method' | 'variables'>, isDefault: boolean): Route[] {
  const { mapping, controller, action, managed } = target;
  const usual = managed && RESOURCE_ACTIONS[action.name];

  // Optional parts are filled from the left, as far as the last that this action needs.
  const needs = (name: string | undefined): boolean =>
    name === 'controller' ||
    (name === 'action' && !isDefault) ||
    (name === 'id' && (usual?.needsId ?? action.parameters.some((parameter) => parameter.name === 'id')));
  const last = mapping.pattern.segments.findLastIndex(({ optional, variables }) => !optional || needs(variables[0]));
  const segments = mapping.pattern.segments.slice(0, last + 1);

  const fixed = new Map([
    ['controller', controller],
    ['action', action.name],
  ]);
  const names = segments.flatMap(({ variables }) => variables);
  if (names.includes(undefined) || (usual && usual.needsId !== names.includes('id'))) return [];

  const fill = (name: string | undefined): string => (name === undefined ? '' : (fixed.get(name) ?? `{${name}}`));
  const path = `/${segments.map(({ texts, variables }) => texts.map((text, index) => text + fill(variables[index])).join('')).join('/')}`;
  const variables = (names as string[]).filter((name) => !fixed.has(name));

  const allowed = (mapping.methods ?? DESCRIBED_METHODS).filter(
    (method) => action.allowedMethods?.includes(method) ?? true,
  );
  const preferred = allowed.filter((method) => usual?.methods.includes(method));
  const methods = preferred.length > 0 ? preferred : allowed.filter((method) => DESCRIBED_METHODS.includes(method));
  return methods.map((method) => ({ ...target, path, method, variables }));
}
