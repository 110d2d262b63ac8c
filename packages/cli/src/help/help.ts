import { COMMAND_GROUPS } from '../commands';
import type { CommandContext } from '../frame/command-context';
import { builtInCommand, findCommand } from '../frame/find-command';
import { helpFor } from '../frame/parse-usage';
import { descriptionOf, listScripts } from '../scripts/script-commands';

export function run(context: CommandContext<{ command: string | undefined }>): void {
  const { args, output, terminal, environment } = context;
  const project = context.inApplication ? context.project : undefined;

  if (args.command) {
    output.line(helpFor(findCommand(args.command, project, environment), terminal.stdout.columns || 100));
    return;
  }

  const scripts = (project ? listScripts(project, environment) : [])
    .filter(({ name }) => !builtInCommand(name))
    .map((script) => ({ name: script.name, description: descriptionOf(script) }));
  const groups = Object.entries({ ...COMMAND_GROUPS, 'From scripts and plugins': scripts });
  const width = Math.max(...groups.flatMap(([, commands]) => commands.map(({ name }) => name.length)));

  output.line('Usage: sangreal [dev|test|prod] <command> [arguments] [options]');
  for (const [title, commands] of groups.filter(([, members]) => members.length > 0)) {
    output.line(`\n${output.style('bold', title)}`);
    for (const { name, description } of commands) {
      output.line(`  ${output.style('cyan', name.padEnd(width))}  ${description}`.trimEnd());
    }
  }
  output.line('\nRun "sangreal help <command>" for its arguments and options, or "sangreal --version".');
}
