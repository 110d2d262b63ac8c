import { didYouMean } from '../errors/did-you-mean';
import { SangrealError } from '../errors/sangreal-error';
import type { Artefact, ArtefactType } from './artefact';

interface Shelf {
  readonly type: ArtefactType;
  readonly byKey: Map<string, Artefact<unknown>>;
}

/** An application's artefact types, and the artefacts of each. */
export class ArtefactRegistry {
  private readonly shelves = new Map<string, Shelf>();
  private unnamed = 0;

  get types(): ArtefactType[] {
    return [...this.shelves.values()].map((shelf) => shelf.type);
  }

  addType(type: ArtefactType): void {
    if (this.shelves.has(type.name)) {
      throw new SangrealError('E_DUPLICATE_ARTEFACT_TYPE', `The artefact type "${type.name}" is defined twice.`);
    }
    this.shelves.set(type.name, { type, byKey: new Map() });
  }

  type(name: string): ArtefactType {
    return this.shelf(name).type;
  }

  /** Adds an artefact. It replaces one of the same name from another plugin, so add the application's last. */
  add(artefact: Artefact<unknown>): void {
    const { type, byKey } = this.shelf(artefact.type);

    // Files such as UrlMappings.ts add up instead of replacing each other.
    const key = type.defaultExport ? (artefact.file ?? String(this.unnamed++)) : artefact.logicalName;
    const rival = byKey.get(key);

    if (rival && rival.plugin === artefact.plugin && rival.file && artefact.file && rival.file !== artefact.file) {
      throw new SangrealError(
        'E_DUPLICATE_ARTEFACT',
        `${rival.file} and ${artefact.file} both define the ${type.name} "${key}".`,
        { hint: 'Rename one: sub-folders do not make names distinct.' },
      );
    }
    byKey.set(key, artefact);
  }

  all(type: string): Artefact<unknown>[] {
    return [...this.shelf(type).byKey.values()];
  }

  find(type: string, logicalName: string): Artefact<unknown> | undefined {
    return this.shelf(type).byKey.get(logicalName);
  }

  private shelf(name: string): Shelf {
    const shelf = this.shelves.get(name);
    if (shelf) return shelf;

    throw new SangrealError('E_UNKNOWN_ARTEFACT_TYPE', `There is no artefact type "${name}".`, {
      hint: didYouMean(name, this.shelves.keys()),
    });
  }
}
