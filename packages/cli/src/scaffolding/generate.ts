import { classInfo, messageOf, type Application } from '@sangreal/core';
import type { ArtefactName, GeneratedFile } from '@sangreal/runtime';
import { modelNames, SCAFFOLDED_VIEWS } from '@sangreal/scaffolding';
import { fileOf, testFileOf } from '../create/artefact-files';
import { existingClasses, findClass, requireDomainClass, type ExistingClass } from '../create/existing-classes';
import { CliError } from '../frame/cli-error';
import type { CommandContext } from '../frame/command-context';
import { importPath } from '../generator/templates';
import { testSample } from './test-sample';

type Context = CommandContext<{ name: string[] }>;

/** A domain class, and the controller that is to manage it. */
interface Subject {
  readonly domain: ExistingClass;
  readonly name: ArtefactName;
}

export function generateController(context: Context): Promise<void> {
  return generate(context, { controller: true, views: false });
}

export function generateViews(context: Context): Promise<void> {
  return generate(context, { controller: false, views: true });
}

export function generateAll(context: Context): Promise<void> {
  return generate(context, { controller: true, views: true });
}

async function generate(context: Context, wanted: { controller: boolean; views: boolean }): Promise<void> {
  const { root, artefactName, args } = context;
  const everything = args.name.includes('*') ? await context.prepare() : undefined;
  const all = everything ? allDomainClasses(everything) : [];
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

  const application = wanted.controller ? (everything ?? (await prepareIfSound(context))) : undefined;
  await context.generate(
    subjects.flatMap((subject) => [
      ...(wanted.controller ? controllerFiles(subject, application) : [viewsTest(subject)]),
      ...(wanted.views ? viewFiles(subject) : []),
    ]),
  );
  if (!wanted.controller) subjects.forEach((subject) => warnOfNoController(context, subject));
}

// Only a warning, because a plugin may bring the controller.
function warnOfNoController({ root, output }: Context, { domain, name }: Subject): void {
  if (findClass(root, 'controllers', name.className)) return;

  output.warn(
    `There is no ${name.className} in app/controllers to show these views. ` +
      `Make one with "sangreal create-scaffold-controller ${domain.className}".`,
  );
}

// The file that does not load may be the very one that is about to be replaced.
async function prepareIfSound(context: Context): Promise<Application | undefined> {
  try {
    return await context.prepare();
  } catch (error) {
    const [problem] = messageOf(error).split('\n');
    context.output.warn(`The test will not save a row, because the application does not load: ${problem}`);
    return undefined;
  }
}

/** The folder also holds enums, embedded classes and abstract parents, none of which gets pages of its own. */
function allDomainClasses(application: Application): ExistingClass[] {
  const artefacts = application.artefacts('domain');
  const names = artefacts.filter(({ value }) => !classInfo(value)?.abstract).map(({ shortName }) => shortName);

  const all = existingClasses(application.root, 'domain').filter(({ className }) => names.includes(className));
  if (all.length > 0) return all;

  throw new CliError('E_UNKNOWN_DOMAIN_CLASS', 'The application has no domain classes.', {
    hint: 'Create one with "sangreal create-domain-class NAME".',
  });
}

function planned({ domain, name }: Subject, template: string, to: string, more = {}): GeneratedFile {
  const file = fileOf({ folder: 'controllers', template }, name);
  const importOf = (target: string): string => importPath(to, target);
  const names = { ...name, ...modelNames({ name: domain.className }), domainName: domain.className };

  return { template: `scaffolding/${template}.tmpl`, to, model: { ...names, domain, file, importOf, ...more } };
}

function controllerFiles(subject: Subject, application: Application | undefined): GeneratedFile[] {
  const sample = application && testSample(application, subject.domain.className);

  return [
    planned(subject, 'Controller.ts', `app/controllers/${subject.name.path}.ts`),
    planned(subject, 'Controller.test.ts', testFileOf(subject.name), { sample }),
  ];
}

/** Only without a controller, whose own test renders the views. */
function viewsTest(subject: Subject): GeneratedFile {
  return planned(subject, 'Views.test.ts', testFileOf(subject.name).replace(/Controller(?=\.test\.ts$)/, 'Views'));
}

function viewFiles(subject: Subject): GeneratedFile[] {
  return SCAFFOLDED_VIEWS.map((view) =>
    planned(subject, `${view}.ejs`, `app/views/${subject.name.logicalName}/${view}.ejs`),
  );
}
