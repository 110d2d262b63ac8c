import fs from 'node:fs';
import path from 'node:path';
import {
  describeArtefact,
  isSubclass,
  readManifest,
  resolveEnvironment,
  SangrealError,
  withEnvFiles,
} from '@sangreal/core';
import type { Application, ApplicationOptions, ArtefactType, Class, Variables } from '@sangreal/core';
import { Domain } from '@sangreal/orm';
import { createApplication } from '@sangreal/runtime';
import { show } from '../lifecycle/show';
import { isDeclaredClass, toResources, type TestOptions } from './test-options';
import { useServicesOf } from './use-services';

/** What a shell may hold for development or production, and a test must not use. */
const REAL_SERVICES = ['DATABASE_URL', 'REDIS_URL', 'HOST', 'PORT', 'SANGREAL_ENV'];

const SETTINGS_ONLY = { environment: 'test', scan: false };

/** The application in the test's folder, with the test's changes: prepared, but not started. */
export async function assemble(options: TestOptions, more: ApplicationOptions = {}): Promise<Application> {
  const { domains = [], artefacts = [], config, plugins } = options;
  const variables = { ...loadVariables(options), ...Object.fromEntries(REAL_SERVICES.map((name) => [name, ''])) };
  const application = createApplication({
    root: rootOf(options),
    environment: chosenEnvironment(),
    variables,
    resources: toResources(options.beans),
    config,
    plugins,
    ...more,
  });
  await application.prepare();

  if (more.environment === undefined && application.environment !== 'test') {
    useServicesOf(await assemble({ root: options.root, config, plugins }, SETTINGS_ONLY), application);
  }

  for (const type of domains) requireDomainClass(type, 'The option "domains"');
  for (const type of [...domains, ...artefacts]) addArtefact(application, type);
  return application;
}

/** Adds the `.env` files to the variables of this test file, where `Config.ts` may look for them. */
export function loadVariables(options: TestOptions): Variables {
  const root = rootOf(options);
  return root === undefined ? process.env : withEnvFiles(process.env, root, chosenEnvironment());
}

// Only test-app sets this, so that a SANGREAL_ENV left in the shell changes nothing.
function chosenEnvironment(): string {
  return resolveEnvironment(process.env.SANGREAL_TEST_ENV, {}, 'test');
}

/** The folder of the application or plugin that holds the test file. Outside one, only listed classes count. */
function rootOf({ root }: TestOptions): string | undefined {
  if (root !== undefined) return path.resolve(root);

  let folder = path.dirname(expect.getState().testPath ?? path.resolve('test'));
  for (; path.dirname(folder) !== folder; folder = path.dirname(folder)) {
    if (!fs.existsSync(path.join(folder, 'package.json'))) continue;

    const { dependencies, devDependencies } = readManifest(folder);
    if (dependencies?.sangreal || devDependencies?.sangreal || fs.existsSync(path.join(folder, 'app', 'conf')))
      return folder;
  }
  return undefined;
}

/** Makes a class one of the application's artefacts, unless it is one, and gives its type. */
export function addArtefact({ registry }: Application, value: Class): ArtefactType {
  const found = registry.types.find(({ name }) => registry.all(name).some((artefact) => artefact.value === value));
  const type = found ?? registry.types.find((candidate) => fits(value, candidate));

  if (!type) {
    throw new SangrealError('E_NOT_AN_ARTEFACT', `${show(value)} is not a kind of class that an application has.`, {
      hint: 'Check its base class and the end of its name, as in StoreService. Test any other class with unitTest().',
    });
  }
  if (!found) registry.add(describeArtefact(type, value, {}));
  return type;
}

export function requireDomainClass(value: unknown, user: string): void {
  if (isSubclass(value, Domain)) return;

  throw new SangrealError('E_NOT_A_DOMAIN_CLASS', `${user} takes domain classes, and ${show(value)} is not one.`, {
    hint: 'Give it a class that extends Domain, and check the import.',
  });
}

function fits(value: unknown, { base, suffix, defaultExport }: ArtefactType): boolean {
  return !defaultExport && isDeclaredClass(value) && value.name.endsWith(suffix) && (!base || isSubclass(value, base));
}
