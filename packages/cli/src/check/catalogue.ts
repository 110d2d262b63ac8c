import { didYouMean, messageFilesIn, readPropertiesFile, type Application } from '@sangreal/core';
import { Models } from '@sangreal/orm';
import { layoutName, type Views } from '@sangreal/views';
import { declareMappings, type ControllerRegistry } from '@sangreal/web';
import type { CommandContext } from '../frame/command-context';
import { withHint } from './problems';

/** The names that exist in an application. Each `missing…` method says what is wrong with a name, if anything is. */
export class Catalogue {
  readonly views: Views;
  readonly controllers: readonly string[];
  private readonly actions = new Map<string, readonly string[] | undefined>();
  private readonly mappings: readonly string[];
  private readonly codes = new Set<string>();

  private constructor(
    readonly application: Application,
    failures: unknown[],
  ) {
    const attempt = <T>(work: () => T): T | undefined => {
      try {
        return work();
      } catch (error) {
        return void failures.push(error);
      }
    };

    const registry = application.beans.get<ControllerRegistry>('controllerRegistry');
    this.views = application.beans.get<Views>('viewRenderer');
    this.controllers = application.artefacts('controller').map(({ logicalName }) => logicalName);
    this.mappings = declareMappings(application).mappings.flatMap(({ name }) => name ?? []);

    for (const name of this.controllers)
      this.actions.set(
        name,
        attempt(() => registry.actionNames(name)),
      );
    for (const { file } of application.folders('app/i18n').flatMap(messageFilesIn)) {
      const messages = attempt(() => readPropertiesFile(file));
      for (const code of messages?.keys() ?? []) this.codes.add(code);
    }
    attempt(() => Models.of(application).tables);
  }

  /** Loads the application, but opens no database and runs no `BootStrap`. What goes wrong is added to `failures`. */
  static async load(context: CommandContext, failures: unknown[]): Promise<Catalogue | undefined> {
    try {
      const application = context.createApplication();
      context.onEnd(() => application.stop());

      failures.push(...(await application.rehearse()));
      return application.ambient.run(() => new Catalogue(application, failures));
    } catch (error) {
      return void failures.push(error);
    }
  }

  missingController(name: string): string | undefined {
    return missing(name, this.controllers, `There is no controller "${name}".`);
  }

  /** The action has to be in one of the controllers. With none, any controller will do. */
  missingAction(name: string, controllers: readonly string[]): string | undefined {
    const lists = (controllers.length > 0 ? controllers : this.controllers).map((each) => this.actions.get(each));
    if (!lists.every((list) => list !== undefined)) return undefined;

    const owner = controllers.length === 1 ? `The controller "${controllers[0]}" has no` : 'No controller has an';
    return missing(name, lists.flat(), `${controllers.length > 1 ? 'There is no' : owner} action "${name}".`);
  }

  missingMapping(name: string): string | undefined {
    return missing(name, this.mappings, `No URL mapping has the name "${name}".`);
  }

  missingBean(name: string): string | undefined {
    return missing(name, this.application.beans.names, `There is no bean "${name}" to inject.`);
  }

  missingMessage(code: string): string | undefined {
    if (this.codes.has(code)) return undefined;
    return withHint(`No message file defines "${code}".`, didYouMean(code, this.codes));
  }

  /** @param name a full name, such as `/album/_row` */
  missingView(name: string, kind: 'view' | 'template' | 'layout'): string | undefined {
    const { store } = this.views;
    if (store.has(name)) return undefined;

    const folder = name.slice(0, name.lastIndexOf('/') + 1);
    const beside = [...store.files.keys()].flatMap((each) =>
      each.startsWith(folder) ? each.slice(folder.length) : [],
    );
    const bare = (each: string): string => each.replace(/^_/, '');
    const hint = didYouMean(bare(name.slice(folder.length)), beside.map(bare));
    return withHint(`There is no ${kind} app/views${name}.ejs.`, hint);
  }

  missingLayout(name: string): string | undefined {
    return name === '' || name === 'none' ? undefined : this.missingView(fullName(layoutName, name), 'layout');
  }
}

/** A view's full name. One that is not valid stays as it is, and so is reported as missing. */
export function fullName(resolve: (name: string, folder?: string) => string, name: string, folder?: string): string {
  try {
    return resolve(name, folder);
  } catch {
    return `/${name}`;
  }
}

function missing(name: string, known: readonly string[], sentence: string): string | undefined {
  return known.includes(name) ? undefined : withHint(sentence, didYouMean(name, known));
}
