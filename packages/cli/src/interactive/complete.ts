import fs from 'node:fs';
import path from 'node:path';
import { BUILT_IN_COMMANDS } from '../commands';
import { existingClasses } from '../create/existing-classes';
import { FIELD_TYPES } from '../create/field-types';
import { builtInCommand, ENVIRONMENT_WORDS } from '../frame/find-command';
import { flagsOf } from '../frame/parse-usage';
import type { Project } from '../frame/project';
import { listScripts } from '../scripts/script-commands';

export interface Place {
  readonly cwd: string;
  readonly project: Project | undefined;
}

/** What the last word of a line could become, and that word. */
export function complete(line: string, place: Place): [string[], string] {
  const words = line.trimStart().split(/\s+/);
  const last = words.pop() ?? '';
  const matches = candidatesAfter(words, last, place).filter((candidate) => candidate.startsWith(last));

  // A finished word gets its space, so that the next can be typed at once.
  const unique = [...new Set(matches)].sort();
  return [unique.length === 1 ? unique.map((word) => (word.endsWith('/') ? word : `${word} `)) : unique, last];
}

function candidatesAfter(words: string[], last: string, { cwd, project }: Place): string[] {
  const [name] = ENVIRONMENT_WORDS.includes(words[0] ?? '') ? words.slice(1) : words;
  const commands = (): string[] =>
    [...BUILT_IN_COMMANDS, ...(project ? listScripts(project, undefined) : [])].map((command) => command.name);

  if (words.length === 0) return [...commands(), ...ENVIRONMENT_WORDS, 'cd', 'exit'];
  if (name === undefined || name === 'help') return commands();
  if (words.at(-1) === '--env') return ['development', 'test', 'production'];

  const command = builtInCommand(name);
  if (last.startsWith('-')) return command ? flagsOf(command) : [];
  if (!project || !/^(create|generate)-/.test(name)) return pathsLike(last, cwd);

  const classes = existingClasses(project.root, 'domain').map(({ className }) => className);
  const field = last.slice(0, last.indexOf(':') + 1);
  return field ? [...FIELD_TYPES.keys(), ...classes].map((type) => field + type) : classes;
}

function pathsLike(start: string, cwd: string): string[] {
  const folder = start.slice(0, start.lastIndexOf('/') + 1);
  try {
    const entries = fs.readdirSync(path.resolve(cwd, folder), { withFileTypes: true });
    return entries.map((entry) => folder + entry.name + (entry.isDirectory() ? '/' : ''));
  } catch {
    // What was typed so far is no folder.
    return [];
  }
}
