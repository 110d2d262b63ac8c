import { didYouMean, lineageOf, SangrealError, type Application, type Artefact, type Class } from '@sangreal/core';
import { isDomainClass } from '@sangreal/orm';
import type { SafeHtml, ViewSource } from '@sangreal/views';

/** A controller that manages a domain class. */
export interface Managed {
  /** The controller's logical name. */
  readonly controller: string;
  readonly type: Class;
  /** It has `static scaffold`, so it gets the actions and views that it lacks. */
  readonly dynamic: boolean;
}

/** Which controller manages which domain class. It needs the application prepared, but not started. */
export class Directory {
  private static readonly known = new WeakMap<Application, Directory>();

  readonly all: readonly Managed[];
  /** What follows from the controllers, and so lasts as long as this does: navigation bars, and dynamic views. */
  readonly rendered = new Map<string, SafeHtml>();
  readonly views = new Map<string, ViewSource>();
  private readonly byController: ReadonlyMap<string, Managed>;

  private constructor(private readonly application: Application) {
    this.all = application.artefacts('controller').flatMap((artefact) => managedBy(artefact, application) ?? []);
    this.byController = new Map(this.all.map((managed) => [managed.controller, managed]));
  }

  static of(application: Application): Directory {
    let directory = this.known.get(application);
    if (!directory) this.known.set(application, (directory = new Directory(application)));
    return directory;
  }

  /** Controllers are reloaded in place, so the application may have others from now on. */
  static forget(application: Application): void {
    this.known.delete(application);
  }

  get(controller: string | undefined): Managed | undefined {
    return controller === undefined ? undefined : this.byController.get(controller);
  }

  /** The controller that shows objects of a class: the current one if it can, else that of the nearest ancestor. */
  controllerFor(type: Class, current?: string): string | undefined {
    const lineage = lineageOf(type);
    if (lineage.includes(this.get(current)?.type as Class)) return current;

    for (const candidate of lineage) {
      const managers = this.all.filter((managed) => managed.type === candidate);
      const namesake = managers.find(
        ({ controller }) => this.application.artefact('domain', controller)?.value === candidate,
      );
      const found = namesake ?? managers[0];
      if (found) return found.controller;
    }
    return undefined;
  }
}

/** What a controller manages, if anything. */
export function managedBy(artefact: Artefact, application: Application): Managed | undefined {
  const { shortName, logicalName: controller } = artefact;
  const { scaffold = false, domainClass } = artefact.value as { scaffold?: unknown; domainClass?: unknown };
  if (scaffold === false && domainClass === undefined) return undefined;

  const given = scaffold === false ? domainClass : scaffold;
  const type = given === true ? application.artefact('domain', controller)?.value : given;
  if (isDomainClass(type)) return { controller, type: type as Class, dynamic: scaffold !== false };

  const names = application.artefacts('domain').map((other) => other.shortName);
  const wanted = shortName.replace(/Controller$/, '');
  const [problem, hint] =
    given === true
      ? [`is true, but there is no domain class ${wanted}`, didYouMean(wanted, names) ?? 'Name the class instead.']
      : ['is not a domain class', 'Give it the class itself, from app/domain.'];
  const subject = `${shortName}.${scaffold === false ? 'domainClass' : 'scaffold'}`;
  throw new SangrealError('E_INVALID_SCAFFOLD', `${subject} ${problem}.`, { hint });
}
