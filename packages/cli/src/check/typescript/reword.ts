import { domainClassesOf, propertiesOf, type SourceIndex } from '@sangreal/compiler';
import { didYouMean } from '@sangreal/core';
import { looksLikeFinder, parseFinder } from '@sangreal/orm';
import { withHint } from '../problems';
import type { Rule } from './mistake';
import { QUERY_RULES } from './query-mistakes';
import type { Diagnostic } from './run-tsc';

const NO_PROPERTY = /^Property '(.+?)' does not exist on type '(.+?)'\.( Did you mean|$)/;
const WRONG_NAME = /^(?:Argument of t|T)ype '"([^"]*)"' is not assignable to (?:parameter of )?type (.*)$/;
const IN_LINK = /\b(redirect|forward|chain|\w*[lL]ink|\w*[fF]orm\w*|paginate|sortableColumn|remoteField)\(\s*\{[^;]*$/;

const WRONG_NAMES: Readonly<Record<string, (name: string) => string>> = {
  controller: (name) => `There is no controller "${name}".`,
  action: (name) => `The controller has no action "${name}".`,
  mapping: (name) => `No URL mapping has the name "${name}".`,
  sort: (name) => `There is no property "${name}" to sort by.`,
  fetch: (name) => `There is no association "${name}" to fetch.`,
};

const RULES: readonly Rule[] = [
  function misspeltFinder({ said, index }) {
    const [, name = '', type = ''] = NO_PROPERTY.exec(said) ?? [];
    const className = /^(?:typeof |(?:DetachedQuery|NamedQueries)<)(\w+)/.exec(type)?.[1];
    const domain =
      looksLikeFinder(name) && domainClassesOf(index).find(({ classes }) => classes[0]?.name === className);
    if (!domain) return undefined;

    const finder = parseFinder(name, propertiesOf(domain));
    if ('problem' in finder) return withHint(`${className}.${name} is not a finder: ${finder.problem}.`, finder.hint);

    const hint = `Write "export class ${className}".`;
    return domain.classes[0]?.exportedAs === className ? undefined : `Finders need a named export. ${hint}`;
  },

  function wrongEncoding({ said }) {
    return said === 'File appears to be binary.' ? 'TypeScript cannot read this file. Save it as UTF-8.' : undefined;
  },

  function missingAwait({ said }) {
    const [, name, type = ''] = NO_PROPERTY.exec(said) ?? [];
    if (!/^(One|Many|ManyMap|Promise)</.test(type)) return undefined;
    return `"${name}" is read from a ${type} that has not been awaited. Write (await ...).${name}.`;
  },

  function unknownName({ said, before, after }) {
    const [, name, expected = ''] = WRONG_NAME.exec(said) ?? [];
    const key = /^["']?(\w+)["']?\s*:/.exec(after)?.[1] ?? /\b(sort|fetch)(?::\s*\[[^\]]*|\()$/.exec(before)?.[1] ?? '';
    if (name === undefined || !Object.hasOwn(WRONG_NAMES, key)) return undefined;

    const isOurs = key === 'sort' || key === 'fetch' ? /Path|"id"|readonly/.test(expected) : IN_LINK.test(before);
    return isOurs ? withHint(WRONG_NAMES[key]!(name), didYouMean(name, namesIn(expected))) : undefined;
  },

  // `@Property` gives an option that does not suit its field a sentence as its type.
  function unsuitableConstraint({ said }) {
    const sentence = /is not assignable to type '.*?"(\w+ suits only [^"]+|a string has minSize[^"]+)"/.exec(said)?.[1];
    return sentence && `This constraint does not suit its property: ${sentence}.`;
  },

  function unsuitableOption({ said, before, after }) {
    const [, name, expected = ''] = WRONG_NAME.exec(said) ?? [];
    if (name === undefined || !/@Property\(\s*\{[^;]*$/.test(before)) return undefined;

    if (/^type\s*:/.test(after)) return `The type "${name}" does not suit this property.`;
    if (!/^unique\s*:/.test(after) && !/\bunique\s*:\s*\[[^\]]*$/.test(before)) return undefined;
    return withHint(
      `"unique" names "${name}", which is no property of the class.`,
      didYouMean(name, namesIn(expected)),
    );
  },

  function wrongMember({ said }) {
    const [, given, wanted] =
      /^(?:Argument of t|T)ype '(\w+)' is not assignable to (?:parameter of )?type '.*?DomainValues<(\w+)> & /.exec(
        said,
      ) ?? [];
    if (given) return `This association holds ${wanted}, not ${given}.`;

    const [, key, owner] =
      /known properties, \w+ '(.+?)' does not exist in type '[^']*?DomainValues<(\w+)>/.exec(said) ?? [];
    const meant = /Did you mean to write '(.+)'\?/.exec(said)?.[1];
    return owner && withHint(`${owner} has no property "${key}".`, meant && `Did you mean "${meant}"?`);
  },

  ...QUERY_RULES,

  function wrongFinderArgument({ said, before }) {
    const [, given, wanted] =
      /^Argument of type '(.+)' is not assignable to parameter of type '(.+)'\.$/.exec(said) ?? [];
    const finder = /\.(\w+)\([^()]*$/.exec(before)?.[1] ?? '';
    return given && looksLikeFinder(finder) ? `${finder} takes ${wanted} here, not ${given}.` : undefined;
  },
];

/** The type checker's message, or a plainer one where it is about one of the conventions. */
export function reword({ message, line, column }: Diagnostic, text: string, index: SourceIndex): string {
  const lines = text.split(/\r\n|[\r\n]/);
  const own = lines[line - 1] ?? '';
  const [said = '', ...steps] = message.split('\n');

  const before = [...lines.slice(Math.max(0, line - 8), line - 1), own.slice(0, column - 1)].join('\n');
  const mistake = { said, reason: steps.at(-1) ?? '', before, after: own.slice(column - 1), index };

  for (const rule of RULES) {
    const sentence = rule(mistake);
    if (sentence) return sentence;
  }

  // The last step of an explanation is the one that names the fault.
  return withHint(said, steps.at(-1));
}

/** The string literal types in a message. */
export function namesIn(message: string): string[] {
  return [...message.matchAll(/"([^"]*)"/g)].map(([, name = '']) => name);
}
