import { classInfo } from '@sangreal/core';
import type { ArtefactName, GeneratedFile } from '@sangreal/runtime';
import { modelNames, SCAFFOLDED_VIEWS } from '@sangreal/scaffolding';
import { fileOf, testFileOf } from '../create/artefact-files';
import { existingClasses, findClass, requireDomainClass, type ExistingClass } from '../create/existing-classes';
import { CliError } from '../frame/cli-error';
import type { CommandContext } from '../frame/command-context';
import { importPath } from '../generator/templates';

type Context = CommandContext<{ name: string[] }>;

/** A domain class, and the controller that is to manage it. */
interface Subject {
  readonly domain: ExistingClass;
  readonly name: ArtefactName;
}

export function generateController(context: Context): Promise<void> {
  return generate(context, controllerFiles);
}

export function generateViews(context: Context): Promise<void> {
  return generate(context, viewFiles);
}

export function generateAll(context: Context): Promise<void> {
  return generate(context, (subject) => [...controllerFiles(subject), ...viewFiles(subject)]);
}

async function generate(context: Context, filesOf: (subject: Subject) => GeneratedFile[]): Promise<void> {
  const { root, artefactName, args } = context;
  const all = args.name.includes('*') ? await allDomainClasses(context) : [];
  const named = args.name.flatMap((name) =>
    name === '*' ? all : requireDomainClass(root, artefactName(name, 'Controller')),
  );
  const domains = new Map(named.map((domain) => [domain.file, domain]));

  const subjects = [...domains.values()].map((domain): Subject => {
    // A controller that is already there is replaced where it is.
    const { folder } = findClass(root, 'controllers', `${domain.className}Controller`) ?? domain;
    return {
      domain,
      name: artefactName([folder, `${domain.className}Controller`].filter(Boolean).join('/'), 'Controller'),
    };
  });
  await context.generate(subjects.flatMap(filesOf));
}

/** The folder also holds enums, embedded classes and abstract parents, none of which gets pages of its own. */
async function allDomainClasses(context: Context): Promise<ExistingClass[]> {
  const artefacts = (await context.prepare()).artefacts('domain');
  const names = artefacts.filter(({ value }) => !classInfo(value)?.abstract).map(({ shortName }) => shortName);

  const all = existingClasses(context.root, 'domain').filter(({ className }) => names.includes(className));
  if (all.length > 0) return all;

  throw new CliError('E_UNKNOWN_DOMAIN_CLASS', 'The application has no domain classes.', {
    hint: 'Create one with "sangreal create-domain-class NAME".',
  });
}

function planned({ domain, name }: Subject, template: string, to: string): GeneratedFile {
  const file = fileOf({ folder: 'controllers', template }, name);
  const importOf = (target: string): string => importPath(to, target);
  const names = { ...name, ...modelNames({ name: domain.className }), domainName: domain.className };

  return { template: `scaffolding/${template}.tmpl`, to, model: { ...names, domain, file, importOf } };
}

function controllerFiles(subject: Subject): GeneratedFile[] {
  return [
    planned(subject, 'Controller.ts', `app/controllers/${subject.name.path}.ts`),
    planned(subject, 'Controller.test.ts', testFileOf(subject.name)),
  ];
}

function viewFiles(subject: Subject): GeneratedFile[] {
  return SCAFFOLDED_VIEWS.map((view) =>
    planned(subject, `${view}.ejs`, `app/views/${subject.name.logicalName}/${view}.ejs`),
  );
}
