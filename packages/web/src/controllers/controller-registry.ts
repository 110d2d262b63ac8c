import { didYouMean, SangrealError, type Application, type Artefact } from '@sangreal/core';
import { describeActions, type Action, type ControllerActionTable } from './action';
import type { ActionDefinition } from './action-declarations';
import type { Controller } from './controller';

/** Gives the actions to add to one controller, if any. */
export type ActionProvider = (controller: Artefact) => Readonly<Record<string, ActionDefinition>> | undefined;

/** The actions of an application's controllers. Inject it as the bean `controllerRegistry`. */
export class ControllerRegistry {
  private readonly providers: ActionProvider[] = [];
  // By artefact, so that a reloaded controller gets a new table and the old one is freed.
  private tables = new WeakMap<Artefact, ControllerActionTable>();

  /** @internal */
  constructor(private readonly application: Application) {}

  /** Adds actions to controllers; call it in `doWithDynamicMethods`. A controller's own method always wins. */
  addActions(provider: ActionProvider): void {
    this.providers.push(provider);
    this.clearCache();
  }

  /** The names of a controller's actions. */
  actionNames(controller: string): string[] {
    return [...(this.tableOf(controller)?.actions.keys() ?? [])];
  }

  /** The name of an action if there is one; with no name, that of the default action. */
  actionName(controller: string, action: string | undefined): string | undefined {
    return this.action(controller, action)?.name;
  }

  /** @internal */
  action(controller: string, name: string | undefined): Action | undefined {
    const table = this.tableOf(controller);
    return name === undefined ? table?.defaultAction : table?.actions.get(name);
  }

  /** @internal */
  requireAction(controller: string, name: string | undefined): Action {
    const action = this.action(controller, name);
    if (action) return action;

    if (!this.tableOf(controller)) {
      const names = this.application.artefacts('controller').map(({ logicalName }) => logicalName);
      throw new SangrealError('E_UNKNOWN_CONTROLLER', `There is no controller "${controller}".`, {
        hint: didYouMean(controller, names),
      });
    }

    const problem = name === undefined ? 'has no default action' : `has no action "${name}"`;
    throw new SangrealError('E_UNKNOWN_ACTION', `The controller "${controller}" ${problem}.`, {
      hint: didYouMean(name ?? 'index', this.actionNames(controller)),
    });
  }

  /** @internal The instance for one request, with its beans injected. */
  instantiate(controller: string): Controller {
    return this.application.beans.get(this.application.artefact('controller', controller)!.propertyName);
  }

  /** @internal */
  clearCache(): void {
    this.tables = new WeakMap();
  }

  private tableOf(controller: string): ControllerActionTable | undefined {
    const artefact = this.application.artefact('controller', controller);
    if (!artefact) return undefined;

    let table = this.tables.get(artefact);
    if (!table) {
      const added = Object.assign({}, ...this.providers.map((provide) => provide(artefact))) as Record<string, never>;
      this.tables.set(artefact, (table = describeActions(artefact.value, added)));
    }
    return table;
  }
}
