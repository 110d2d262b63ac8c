import fs from 'node:fs';
import path from 'node:path';
import { findDescriptor, readManifest, scriptFilesIn, type LoadedPlugin, type SourceRoot } from '@sangreal/core';
import type { Script } from '@sangreal/runtime';
import { CliError } from '../frame/cli-error';
import type { Command } from '../frame/command';
import type { Project } from '../frame/project';

/** A file in the `scripts/` folder of the application or of a plugin, or an entry of a descriptor's `scripts`. */
export interface ScriptFile {
  readonly name: string;
  readonly file: string;
  readonly owner: SourceRoot;
  /** The script itself, when a descriptor holds it. */
  readonly script?: Script;
}

/** One script for each name; the application's win. */
export function findScripts(project: Project, environment: string | undefined): ScriptFile[] {
  const hasPlugins = readManifest(project.root).sangreal?.plugins?.length || findDescriptor(project.root);
  if (!hasPlugins) return scriptsIn([ownRoot(project)]);

  const { roots, plugins } = project.createApplication({ environment });
  return scriptsIn(roots, plugins.all);
}

/** As `findScripts`, for a list that must appear even while a plugin is broken. */
export function listScripts(project: Project, environment: string | undefined): ScriptFile[] {
  try {
    return findScripts(project, environment);
  } catch {
    return scriptsIn([ownRoot(project)]);
  }
}

/** Read from the text, because listing the commands must not run them. */
export function descriptionOf({ file, script }: ScriptFile): string {
  if (script) return script.description;

  const literal = /defineScript\)?\(\{\s*description:\s*(['"`])((?:\\.|(?!\1).)*)\1/.exec(
    fs.readFileSync(file, 'utf8'),
  );
  return literal?.[2]?.replace(/\\(.)/g, '$1') ?? '';
}

export function loadScript({ name, file, owner, script: given }: ScriptFile, project: Project): Command {
  const script = given ?? toScript(project.loader.load(file).default, path.relative(project.root, file));
  const { description, help, arguments: args, options, environment } = script;

  return {
    ...{ name, description, help, arguments: args, options, environment },
    pluginRoot: owner.plugin && owner.folder,
    load: () => ({ run: (context) => script.run(context) }),
  };
}

function toScript(exported: unknown, file: string): Script {
  if (typeof (exported as Partial<Script> | undefined)?.run === 'function') return exported as Script;

  // A plain function, as `run-script` takes, needs the application.
  if (typeof exported === 'function') {
    return {
      description: `Runs ${file}`,
      arguments: { values: { description: 'passed to the function', optional: true, many: true } },
      run: async ({ withApplication, args }) => {
        await withApplication((application): unknown => exported(application, args.values));
      },
    };
  }

  throw new CliError('E_INVALID_SCRIPT', `${file} does not export a command.`, {
    hint: 'Write "export default defineScript({ description, run })".',
  });
}

function ownRoot({ root }: Project): SourceRoot {
  return { folder: root, plugin: undefined };
}

function scriptsIn(owners: readonly SourceRoot[], plugins: readonly LoadedPlugin[] = []): ScriptFile[] {
  const scripts = new Map<string, ScriptFile>();

  for (const owner of owners) {
    for (const { name, file } of scriptFilesIn(owner)) {
      if (!scripts.has(name)) scripts.set(name, { name, file, owner });
    }

    const described = plugins.find(({ root }) => root === owner.folder)?.scripts ?? {};
    for (const [name, script] of Object.entries(described)) {
      if (!scripts.has(name)) scripts.set(name, { name, file: owner.folder, owner, script });
    }
  }
  return [...scripts.values()];
}
