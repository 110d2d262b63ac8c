import type { Application, Class } from '@sangreal/core';
import type { Domain } from '@sangreal/orm';
import type { ActionDefinition, Controller, ControllerRegistry } from '@sangreal/web';
import { modelNames } from '../pages/view-templates';
import { managedBy } from './directory';
import { ALLOWED_METHODS, Scaffold } from './scaffold';

type Run = (scaffold: Scaffold<Domain>, controller: Controller) => unknown;

/** Gives each controller that has `static scaffold` the actions that it lacks. */
export function addDynamicActions(registry: ControllerRegistry, application: Application): void {
  registry.addActions((artefact) => {
    const managed = managedBy(artefact, application);
    return managed?.dynamic ? dynamicActions(managed.type) : undefined;
  });
}

/** Keep these in step with `templates/scaffolding/Controller.ts.tmpl`. */
function dynamicActions(type: Class): Record<string, ActionDefinition> {
  const { beanName, listName, countName } = modelNames(type);

  const action = (run: Run, allowedMethods?: string | string[]): ActionDefinition => ({
    ...(allowedMethods && { allowedMethods }),
    run() {
      return run(new Scaffold(type as Class<Domain>, this), this);
    },
  });

  return {
    index: action(async (scaffold, controller) => {
      const { rows, total } = await scaffold.list();
      return controller.respond(rows, { model: { [listName]: rows, [countName]: total } });
    }),

    show: action(async (scaffold, controller) => {
      const object = await scaffold.find();
      if (controller.params.download) return scaffold.download(object);
      return controller.respond(object, { model: { [beanName]: object } });
    }),

    create: action(async (scaffold, controller) => {
      const object = await scaffold.prefill(scaffold.create());
      return controller.respond(object, { model: { [beanName]: object } });
    }),

    save: action(async (scaffold) => {
      const object = await scaffold.bind(scaffold.create());
      return (await scaffold.save(object)) ? scaffold.saved(object) : scaffold.notSaved(object);
    }, ALLOWED_METHODS.save),

    edit: action(async (scaffold, controller) => {
      const object = await scaffold.find();
      return controller.respond(object, { model: { [beanName]: object } });
    }),

    update: action(async (scaffold) => {
      const object = await scaffold.bind(await scaffold.find());
      return (await scaffold.save(object)) ? scaffold.saved(object) : scaffold.notSaved(object);
    }, ALLOWED_METHODS.update),

    delete: action(async (scaffold) => {
      const object = await scaffold.find();
      return (await scaffold.delete(object)) ? scaffold.deleted(object) : scaffold.notDeleted(object);
    }, ALLOWED_METHODS.delete),
  };
}
