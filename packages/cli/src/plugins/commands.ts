import { NEW_PROJECT } from '../create-app/commands';
import { command } from '../frame/command';

export const PLUGIN_COMMANDS = [
  command({
    name: 'create-plugin',
    description: 'Creates a plugin',
    ...NEW_PROJECT,
    load: (): typeof import('./create-plugin') => require('./create-plugin'),
  }),
  command({
    name: 'package-plugin',
    description: 'Checks and compiles this plugin into a tarball',
    load: (): typeof import('./package-plugin') => require('./package-plugin'),
  }),
  command({
    name: 'publish-plugin',
    description: 'Packages this plugin and publishes it with npm',
    options: {
      dryRun: { description: 'show what would be published, without asking a registry' },
      tag: { description: 'the npm tag, in place of "latest"', type: 'string' },
      access: { description: '"public" or "restricted", for a scoped name', type: 'string' },
      otp: { description: 'a one-time password', type: 'string' },
    },
    load: (): typeof import('./publish-plugin') => require('./publish-plugin'),
  }),
  command({
    name: 'install-plugin',
    description: 'Adds a plugin to this application',
    help: [
      'Examples:',
      '  sangreal install-plugin propertyset           one that comes with Sangreal',
      '  sangreal install-plugin sangreal-notes@^2     from npm',
      '  sangreal install-plugin ../notes-0.1.0.tgz    a tarball, which is copied to vendor/',
      '  sangreal install-plugin ../notes              a folder, used in place and reloaded',
    ].join('\n'),
    arguments: { plugin: { description: 'a first-party name, an npm name, a tarball or a folder' } },
    options: { skipInstall: { description: 'only list the packages that a first-party plugin needs in package.json' } },
    refresh: false,
    load: (): typeof import('./install-plugin') => require('./install-plugin'),
  }),
  command({
    name: 'uninstall-plugin',
    description: 'Removes a plugin, and leaves its tables alone',
    arguments: { plugin: { description: 'its name, its package or its folder' } },
    options: { force: { description: 'remove it even if another plugin needs it', short: 'f' } },
    refresh: false,
    load: (): typeof import('./uninstall-plugin') => require('./uninstall-plugin'),
  }),
  command({
    name: 'list-plugins',
    description: 'Lists the installed plugins, and those that come with Sangreal',
    needsApplication: false,
    load: (): typeof import('./list-plugins') => require('./list-plugins'),
  }),
  command({
    name: 'plugin-info',
    description: 'Describes a plugin and what it brings',
    arguments: { plugin: { description: 'its name, its package or its folder' } },
    needsApplication: false,
    load: (): typeof import('./plugin-info') => require('./plugin-info'),
  }),
];
