import fs from 'node:fs';
import path from 'node:path';
import { firstPartyNames, kebabCase } from '@sangreal/core';
import { BUILT_IN_COMMANDS } from '../src/commands';

const page = fs.readFileSync(path.join(__dirname, '../../../docs/commands.md'), 'utf8');
const sections = page.split(/^## /m);

const pluginCommands = firstPartyNames().flatMap((name) => {
  const [, Descriptor] = Object.entries(require(`sangreal/${name}`)).find(([key]) => /.Plugin$/.test(key));
  return Object.entries(new Descriptor().scripts ?? {}).map(([name, script]) => ({ ...script, name }));
});

const names = (text: string, word: string) => new RegExp(`[\` ]${word}[\` ]`).test(text);

it('docs/commands.md names every command, with its aliases and flags in the same section', () => {
  const missing = [...BUILT_IN_COMMANDS, ...pluginCommands].flatMap(({ name, aliases = [], options = {} }) => {
    const text = sections.filter((section) => names(section, name)).join();
    const flags = Object.entries(options).map(
      ([key, option]) => `--${option.default === true ? 'no-' : ''}${kebabCase(key)}`,
    );
    return [name, ...aliases, ...flags].filter((word) => !names(text, word)).map((word) => `${name}: ${word}`);
  });

  expect(missing).toEqual([]);
});
