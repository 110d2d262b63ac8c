import fs from 'node:fs';
import path from 'node:path';
import { didYouMean, SangrealError, scriptFilesIn, type Application } from '@sangreal/core';
import { MIGRATION_SCRIPTS } from '@sangreal/orm';
import type { Script } from '../scripts/script';
import type { Build } from './build';
import { BuildContext, output } from './build-context';
import { describeUsage, parseUsage } from './command-usage';
import { refuseToLeaveData } from './release-data';

type Commands = Map<string, () => Script>;

/** Runs a command from a build, which has neither the command line nor a compiler. */
export async function runCommand(build: Build, [name = '', ...argv]: readonly string[]): Promise<number> {
  const commands = commandsOf(build);
  if (['help', '--help', '-h'].includes(name) && argv.length === 0) return list(commands);

  const wanted = name === 'help' ? (argv[0] ?? '') : name;
  const script = commands.get(wanted)?.();
  if (!script) {
    throw new SangrealError('E_UNKNOWN_COMMAND', `This build has no command "${wanted}".`, {
      hint: didYouMean(wanted, commands.keys()) ?? 'Run "node server.js help" for the list.',
    });
  }

  if (name === 'help' || argv[0] === '--help') {
    describeUsage(wanted, script, output);
    return 0;
  }

  const context = new BuildContext(build, parseUsage(wanted, script, argv));
  if (build.lacksHome) {
    const settings = build.createApplication({ scan: false, config: { log: { console: false, file: { path: '' } } } });
    await settings.prepare();
    refuseToLeaveData(settings);
  }

  try {
    const code = await script.run(context as never);
    return typeof code === 'number' ? code : 0;
  } finally {
    await context.end();
  }
}

/** As on the command line: the built-in ones win, then the application's. */
function commandsOf(build: Build): Commands {
  const commands: Commands = new Map([['run-script', () => runScript(build)]]);
  const add = (name: string, load: () => Script): unknown => commands.has(name) || commands.set(name, load);
  const { roots, plugins } = build.createApplication();

  for (const [name, script] of Object.entries(MIGRATION_SCRIPTS)) add(name, () => script as unknown as Script);
  for (const root of roots) {
    for (const { name, file } of scriptFilesIn(root)) add(name, () => scriptIn(build, file));

    const described = plugins.all.find((plugin) => plugin.root === root.folder)?.scripts ?? {};
    for (const [name, script] of Object.entries(described)) add(name, () => script);
  }
  return commands;
}

function scriptIn(build: Build, file: string): Script {
  const exported = build.load(file).default;
  if (typeof (exported as Partial<Script> | undefined)?.run === 'function') return exported as Script;

  return {
    description: `Runs ${path.basename(file)}`,
    arguments: { values: { description: 'passed to the function', optional: true, many: true } },
    run: ({ withApplication, args }) => withApplication((application) => call(build, file, application, args.values)),
  };
}

function runScript(build: Build): Script {
  return {
    description: "Boots the application without HTTP, and awaits a file's default export",
    arguments: {
      file: { description: 'the file to run' },
      values: { description: 'passed to the function', optional: true, many: true },
    },
    options: { bootstrap: { description: 'do not run BootStrap', default: true } },

    run({ withApplication, args, options, fail }) {
      const given = String(args.file);
      const compiled = `${given.replace(/\.[jt]s$/, '')}.js`;
      const file =
        [path.resolve(build.root, compiled), path.resolve(build.root, 'scripts', compiled), path.resolve(given)].find(
          (candidate) => fs.existsSync(candidate),
        ) ?? fail(`There is no file ${given}.`);

      const { bootstrap } = options;
      return withApplication((application) => call(build, file, application, args.values), { bootstrap });
    },
  };
}

async function call(build: Build, file: string, application: Application, values: unknown): Promise<void> {
  const exports = build.load(file);
  const script: unknown = typeof exports === 'function' ? exports : exports.default;

  if (typeof script === 'function') await script(application, values);
  else if (script instanceof Promise) await script;
  else throw new SangrealError('E_INVALID_SCRIPT', `${file} does not export a function.`);
}

function list(commands: Commands): number {
  output.line('node server.js [--port N] [--host ADDRESS] [--workers N]   serves the application');
  output.line('node server.js COMMAND [--help]                            runs one of these:');
  output.line();
  for (const name of [...commands.keys()].sort()) output.line(`  ${name}`);
  return 0;
}
