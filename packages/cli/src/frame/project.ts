import fs from 'node:fs';
import path from 'node:path';
import type { ModuleLoader } from '@sangreal/compiler';
import { readManifest, type Application, type ApplicationOptions, type Manifest } from '@sangreal/core';

/** An application's folder, and the one loader of its sources. */
export class Project {
  private sources: ModuleLoader | undefined;

  constructor(
    readonly root: string,
    private readonly variables: NodeJS.ProcessEnv,
  ) {}

  get loader(): ModuleLoader {
    const compiler = require('@sangreal/compiler') as typeof import('@sangreal/compiler');
    return (this.sources ??= new compiler.ModuleLoader(this.root));
  }

  createApplication(options: ApplicationOptions = {}): Application {
    const { createApplication } = require('@sangreal/runtime') as typeof import('@sangreal/runtime');
    return createApplication({ root: this.root, load: this.loader.load, variables: this.variables, ...options });
  }
}

export function findProject(folder: string, variables: NodeJS.ProcessEnv): Project | undefined {
  const root = findRoot(folder);
  return root === undefined ? undefined : new Project(root, variables);
}

/** The folder of the application or plugin that holds this folder, if one does. */
export function findRoot(folder: string): string | undefined {
  if (isApplication(folder)) return folder;
  return path.dirname(folder) === folder ? undefined : findRoot(path.dirname(folder));
}

/** How a manifest asks for `sangreal`, as in `file:vendor/sangreal-1.0.0.tgz`. */
export function frameworkDependency({ dependencies, devDependencies }: Manifest): string | undefined {
  return { ...(devDependencies as object), ...(dependencies as Record<string, string>) }.sangreal;
}

function isApplication(folder: string): boolean {
  const hasSources = fs.existsSync(path.join(folder, 'app'));
  try {
    const manifest = readManifest(folder);
    return manifest.sangreal !== undefined || (hasSources && frameworkDependency(manifest) !== undefined);
  } catch {
    // An application's broken manifest is reported by the command that reads it; a stranger's is not our concern.
    return hasSources;
  }
}
