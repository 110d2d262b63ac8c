import { didYouMean, firstPartyNames, isPlainObject, messageOf, naturalName, type LoadedPlugin } from '@sangreal/core';
import { createApplication } from '@sangreal/runtime';
import { CliError } from '../frame/cli-error';
import type { CommandContext } from '../frame/command-context';
import { refreshApplication } from '../frame/refresh-application';
import { listScripts } from '../scripts/script-commands';
import { firstPartyPlugin, installedPlugins, pickPlugin, sourceOf, type KnownPlugin } from './installed-plugins';

type Fact = [label: string, value: unknown];

export async function run(context: CommandContext<{ plugin: string }>): Promise<void> {
  const { args, output } = context;
  if (context.inApplication) await refreshApplication(context);

  const plugins = installedPlugins(context);
  const installed = pickPlugin(plugins, args.plugin, context);
  const known = installed ?? firstPartyPlugin(args.plugin) ?? builtIn(args.plugin);
  if (!known) {
    const names = [...plugins.map(({ name }) => name), ...firstPartyNames()];
    throw new CliError('E_PLUGIN_NOT_FOUND', `The plugin "${args.plugin}" is not installed.`, {
      hint: didYouMean(args.plugin, names) ?? `For one on npm, run "npm view ${args.plugin}".`,
    });
  }
  if (!known.plugin) throw new CliError('E_INVALID_PLUGIN', known.problem ?? '');

  const { plugin, location } = known;
  const { author, license, homepage, sangreal } = location?.manifest ?? {};
  const facts: Fact[] = [
    ['Name', plugin.name],
    ['Version', plugin.version],
    ['Description', plugin.description],
    ['From', location ? `${sourceOf(known)}${installed ? '' : ' (not installed)'}` : 'Sangreal (built in)'],
    ['Author', isPlainObject(author) ? author.name : author],
    ['Licence', license],
    ['Home page', homepage],
    ['Packages', Object.keys({ ...sangreal?.install?.dependencies, ...sangreal?.install?.devDependencies })],
    ...declaredBy(plugin),
    ...(installed ? await broughtBy(known, context) : [['Commands', Object.keys(plugin.scripts ?? {})] as Fact]),
  ];

  const rows = facts.map(([label, value]) => [label, [value ?? []].flat().join(', ')]);
  output.table(rows.filter(([, text]) => text));
}

function builtIn(name: string): KnownPlugin | undefined {
  const plugin = createApplication().plugins.get(name);
  return plugin && { entry: name, name, plugin };
}

function declaredBy(plugin: LoadedPlugin): Fact[] {
  const { environments: _byEnvironment, ...settings } = plugin.defaultConfig ?? {};
  return [
    ['Depends on', Object.entries(plugin.dependsOn ?? {}).map(([name, range]) => `${name} ${range}`)],
    ['Loads after', plugin.loadAfter],
    ['Loads before', plugin.loadBefore],
    ['Replaces', plugin.evict],
    ['Observes', plugin.observe],
    ['Environments', plugin.environments],
    ['Watches', plugin.watchedResources],
    ['Artefact types', plugin.artefactTypes?.map(({ name, folder, suffix }) => `${name} (app/${folder}/*${suffix})`)],
    ['Settings', settingNames(settings)],
  ];
}

function settingNames(settings: object, prefix = ''): string[] {
  return Object.entries(settings).flatMap(([key, value]) =>
    isPlainObject(value) && Object.keys(value).length > 0 ? settingNames(value, `${prefix}${key}.`) : prefix + key,
  );
}

/** The artefacts and commands that the application gets from it. */
async function broughtBy({ name, location }: KnownPlugin, context: CommandContext): Promise<Fact[]> {
  const owner = location?.kind === 'self' ? undefined : name;
  const scripts = listScripts(context.project, context.environment).filter((script) => script.owner.plugin === owner);
  const commands: Fact = ['Commands', scripts.map((script) => script.name)];

  try {
    const application = await context.prepare();
    const artefacts = application.registry.types.map((type): Fact => {
      const brought = application.artefacts(type.name).filter(({ plugin }) => plugin === owner);
      return [naturalName(type.name), brought.map(({ shortName }) => shortName)];
    });
    return [...artefacts, commands];
  } catch (error) {
    context.output.warn(`Its artefacts cannot be listed. ${messageOf(error)}`);
    return [commands];
  }
}
