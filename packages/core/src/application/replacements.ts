import fs from 'node:fs';
import path from 'node:path';
import type { Artefact, ArtefactType } from '../artefacts/artefact';
import { readArtefact, refuseMisnamedClasses, type SourceRoot } from '../artefacts/scan';
import { isSourceFile, type LoadModule } from '../artefacts/source-files';
import { isClass, type Class } from '../class';
import type { Container } from '../container/container';
import { listenersOf } from '../plugins/change-events';
import { BuiltInPlugin, type LoadedPlugin } from '../plugins/plugin';
import type { Application } from './application';
import { adoptArtefact } from './define-beans';

/** A file in the folder of an artefact type. */
interface Place {
  readonly file: string;
  readonly type: ArtefactType;
  readonly root: SourceRoot;
}

/** Swaps edited artefacts into a running application, when nothing else in it can be holding the old ones. */
export class Replacements {
  /** The files that the application loaded itself. Any other source is a helper, which only imports reach. */
  private readonly entries = new Set<string>();
  /** By artefact type, the plugins that looked at its artefacts during the boot. */
  private readonly readers = new Map<string, Set<LoadedPlugin>>();
  private booting = true;

  constructor(
    private readonly application: Application,
    private readonly container: Container,
  ) {}

  watchLoads(load: LoadModule): LoadModule {
    return (file) => {
      this.entries.add(file);
      return load(file);
    };
  }

  noteReader(type: string): void {
    const plugin = this.booting && this.application.plugins.running;
    if (!plugin || plugin instanceof BuiltInPlugin) return;
    this.readers.set(type, (this.readers.get(type) ?? new Set<LoadedPlugin>()).add(plugin));
  }

  endBoot(): void {
    this.booting = false;
  }

  apply(files: readonly string[]): Artefact<unknown>[] | undefined {
    const { registry, load } = this.application;
    const places = this.placesOf(files);
    if (!places?.every((place) => this.isFollowed(place))) return undefined;

    // Everything is read and checked first, so that a mistake leaves the application as it was.
    const fresh: Artefact<unknown>[] = [];
    for (const { file, type, root } of places) {
      const old = registry.all(type.name).find((artefact) => artefact.file === file);
      const now = readArtefact(type, root, file, load);
      if (!old && !now) continue;
      if (!old || !now || (type.scope && !this.container.canReplace(old.propertyName, old.value as Class))) return;
      fresh.push(now);
    }

    for (const { file, type, root } of places.filter(({ type }) => !type.defaultExport)) {
      const found = new Set([...registry.all(type.name), ...fresh].map(({ value }) => value));
      refuseMisnamedClasses(type, root, file, load(file), found);
    }
    for (const { value } of fresh) if (isClass(value)) this.container.verify(value);

    fresh.forEach((artefact) => this.install(artefact));
    return fresh;
  }

  /** Nothing when one of the files is loaded for another purpose, as a file of settings is. */
  private placesOf(files: readonly string[]): Place[] | undefined {
    const { registry, roots } = this.application;
    const holders = roots.filter(({ folder }) => files.some((file) => file.startsWith(folder)));
    const folders = holders.flatMap((root) =>
      registry.types.map((type) => ({ type, root, prefix: path.join(root.folder, 'app', type.folder, path.sep) })),
    );

    const places: Place[] = [];
    for (const file of files) {
      const found = folders.filter(({ root, prefix }) => file.startsWith(prefix) && !root.excludes?.(file));
      if (found.length > 0 && isSourceFile(file)) places.push(...found.map(({ type, root }) => ({ file, type, root })));
      else if (this.entries.has(file)) return undefined;
    }
    return places;
  }

  // A plugin that gave the old class methods, or listed it, and does not hear of the change would be left behind.
  private isFollowed({ file, type }: Place): boolean {
    if (!type.reloadsInPlace || !this.entries.has(file) || !fs.existsSync(file)) return false;

    const readers = [...(this.readers.get(type.name) ?? [])];
    return readers.every((plugin) => plugin.onChange && listenersOf(this.application, file).includes(plugin));
  }

  private install(artefact: Artefact<unknown>): void {
    const { registry, config } = this.application;
    const properties = config.beans[artefact.propertyName];

    registry.add(artefact);
    adoptArtefact(this.container, registry.type(artefact.type), artefact);
    if (properties) this.container.override(artefact.propertyName, properties);
  }
}
