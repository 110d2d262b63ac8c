import path from 'node:path';
import { SangrealError, causesOf, type Application, type ApplicationOptions, type Artefact } from '@sangreal/core';
import type { CommandContext } from '../frame/command-context';
import { linkPlugins } from '../plugins/link-plugins';
import type { FileChange } from './file-watcher';
import { Generation } from './generation';
import { notesOn } from './reload-notes';
import type { WatchList } from './watch-list';

/** `patched` is a change to the running application, and `restyled` one to a public file, which only browsers hold. */
export type ReloadResult = 'ignored' | 'restyled' | 'patched' | 'booted' | 'failed';

/** Seconds after which a reload is given up, so that a hook that hangs does not hold every request for good. */
const BOOT_LIMIT = 60;

/** Errors whose cure may lie outside the watched folders: in a package, external settings, or the database. */
const PASSING_CODES = [
  'MODULE_NOT_FOUND',
  'E_PLUGIN_NOT_FOUND',
  'E_INVALID_CONFIG',
  'E_PENDING_MIGRATIONS',
  'E_MIGRATION_REFUSED',
];

/** The application that serves now, and how changed files get into it. */
export class LiveApplication {
  /** The last one that started. It stays up while the sources are broken, because it holds the rows and sessions. */
  current: Generation | undefined;
  /** Why the sources as they are now do not run. */
  failure: { readonly error: unknown } | undefined;
  /** A line about the last reload. */
  summary = '';

  // What has changed since the last reload that worked.
  private readonly changes = new Map<string, FileChange['kind']>();
  private readonly forgotten = new Set<string>();
  private mustBoot = true;

  private readonly retiring = new Set<Promise<void>>();

  constructor(
    private readonly context: CommandContext<object, unknown>,
    private readonly list: WatchList,
    private readonly options: ApplicationOptions,
  ) {}

  /** Whether the failure may go away with no save, as when a database comes up or a package is installed. */
  get mayRecover(): boolean {
    return causesOf(this.failure?.error).some((error) => {
      const { fault, code } = Object(error) as { fault?: string; code?: string };
      return fault === 'unavailable' || PASSING_CODES.includes(code ?? '');
    });
  }

  create(): Application {
    return this.context.createApplication({
      ...this.options,
      logStream: this.context.terminal.stdout,
      previous: this.current?.application,
    });
  }

  /** Starts an application and lets it take over. The one before it stops once its requests have finished. */
  async boot(application: Application): Promise<void> {
    const previous = this.current;
    const starting = Generation.start(application);

    this.current = await (previous ? this.withinLimit(starting) : starting);
    this.failure = undefined;
    this.mustBoot = false;
    if (previous) this.retire(previous);
  }

  async apply(changes: readonly FileChange[]): Promise<ReloadResult> {
    const { loader } = this.context;
    const used = changes.filter(({ file }) => loader.files.has(file) || !this.list.isForCommands(file));
    if (used.length === 0 && changes.length > 0) return 'ignored';

    for (const { file, kind } of used) {
      if (kind !== 'changed' || !this.changes.has(file)) this.changes.set(file, kind);
      this.mustBoot ||= this.list.needsBoot(file);
    }

    // Any module may have read `process.env` as it loaded.
    const files = used.map(({ file }) => file);
    const stale = files.some((file) => this.list.holdsVariables(file)) ? [...loader.files] : files;
    for (const file of loader.invalidate(stale)) this.forgotten.add(file);

    try {
      return await this.reload();
    } catch (error) {
      this.failure = { error };
      return 'failed';
    }
  }

  async stop(): Promise<void> {
    // The last to stop closes what they share.
    await Promise.all(this.retiring);
    await this.current?.stop();
  }

  private async reload(): Promise<ReloadResult> {
    const began = performance.now();
    const wasBroken = this.failure !== undefined;
    const replaced = this.replaceInPlace();

    if (!replaced) await this.bootAgain();
    this.failure = undefined;

    const files = [...this.changes.keys()];
    const hadEffect = (await this.tellPlugins(replaced ?? [])) || this.forgotten.size > 0 || wasBroken;
    this.changes.clear();
    this.forgotten.clear();

    const [first = '', ...others] = files.map((file) => ` ${path.relative(this.context.root, file)}`);
    const names = others.length > 0 ? `${first} and ${others.length} more` : first;
    this.summary = `Reloaded${names} in ${Math.round(performance.now() - began)} ms.`;

    if (!replaced) return 'booted';
    if (hadEffect) return 'patched';
    return files.some((file) => this.list.isPagePart(file)) ? 'restyled' : 'ignored';
  }

  private replaceInPlace(): Artefact<unknown>[] | undefined {
    const { current, changes, forgotten } = this;
    if (!current || this.mustBoot) return undefined;

    // A request that is under way keeps its views and controllers by keeping its application.
    const isForBrowsers = forgotten.size === 0 && [...changes.keys()].every((file) => this.list.isPagePart(file));
    if (current.isAnswering && !isForBrowsers) return undefined;

    return current.application.replaceArtefacts([...new Set([...changes.keys(), ...forgotten])]);
  }

  private async bootAgain(): Promise<void> {
    const before = this.current?.application;

    // A boot that fails may have changed classes that the running application shares, so another must follow.
    this.mustBoot = true;
    if ([...this.changes.keys()].some((file) => this.list.needsBoot(file)) || this.failure) linkPlugins(this.context);

    const application = this.create();
    await this.boot(application);
    if (before) for (const note of notesOn(before, application, this.changes)) this.context.output.warn(note);
  }

  /** Returns whether any plugin watches one of the files. */
  private async tellPlugins(replaced: readonly Artefact<unknown>[]): Promise<boolean> {
    const { application } = this.current as Generation;
    const { registry, plugins, root } = application;
    const artefactOf = (file: string): Artefact<unknown> | undefined =>
      replaced.find((artefact) => artefact.file === file) ??
      registry.types.flatMap(({ name }) => registry.all(name)).find((artefact) => artefact.file === file);

    // These ran again because something that they import changed.
    const settings = [...this.forgotten].filter((file) => path.dirname(file) === path.join(root, 'app', 'conf'));
    const importers = [...settings, ...replaced.flatMap(({ file }) => file ?? [])];
    const changes = new Map([...importers.map((file) => [file, 'changed'] as const), ...this.changes]);

    let isWatched = false;
    for (const [file, kind] of changes) {
      const event = { application, file, kind, artefact: artefactOf(file) };
      try {
        if (await plugins.deliverChange(event, this.list.holdsSettings(file) ? { config: true } : {})) isWatched = true;
      } catch (error) {
        // The application is sound, and every other plugin has heard.
        this.context.report(error);
        isWatched = true;
      }
    }
    return isWatched;
  }

  private withinLimit(starting: Promise<Generation>): Promise<Generation> {
    return new Promise((resolve, reject) => {
      const timer = setTimeout(() => {
        starting.then((late) => this.retire(late), this.context.report);
        const hint = "A plugin's hook or resources.ts may be waiting for something.";
        reject(new SangrealError('E_RELOAD_TIMEOUT', `The reload did not finish in ${BOOT_LIMIT} seconds.`, { hint }));
      }, BOOT_LIMIT * 1000);

      void starting.then(resolve, reject).finally(() => clearTimeout(timer));
    });
  }

  private retire(generation: Generation): void {
    const stopped = generation
      .stop({ replaced: true })
      .catch(this.context.report)
      .finally(() => this.retiring.delete(stopped));
    this.retiring.add(stopped);
  }
}
