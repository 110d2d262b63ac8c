import { domainClassesOf, propertiesOf } from '@sangreal/compiler';
import { didYouMean } from '@sangreal/core';
import { withHint } from '../problems';
import type { Mistake, Rule } from './mistake';

const OPTIONS = ['max', 'offset', 'sort', 'order', 'ignoreCase', 'fetch', 'cache', 'lock', 'readOnly'];

// The second argument of `PropertyPath`, in words.
const HOLDS: Readonly<Record<string, string>> = {
  string: 'text',
  Numeric: 'a number',
  Ordered: 'text, a number or a date',
};

const UNKNOWN_KEY =
  /^Object literal may only specify known properties, \w+ '"?(.+?)"?' does not exist in type '(.+?)'\./;

/** Sentences for the mistakes in queries, of which the type checker speaks in the ORM's own types. */
export const QUERY_RULES: readonly Rule[] = [wrongPath, wrongKey, wrongField, operatorInWhere, sortOfAnyText];

function wrongPath(mistake: Mistake): string | undefined {
  const [, path = '', className, wanted = ''] =
    /^Argument of type '"([^"]*)"' is not assignable to parameter of type '(?:PropertyPath|SortedBy)<(\w+)(?:, (\w+))?>/.exec(
      mistake.said,
    ) ?? [];
  return className && noProperty(mistake, className, path, HOLDS[wanted]);
}

function wrongKey(mistake: Mistake): string | undefined {
  const [, key = '', type = ''] = UNKNOWN_KEY.exec(mistake.said) ?? [];
  if (/^(Query|List)Options<\w+>/.test(type)) {
    return withHint(`A query has no option "${key}".`, didYouMean(key, OPTIONS));
  }

  const className =
    /(?:^Filter|Record<PropertyPath)<(\w+)>/.exec(type)?.[1] ??
    /(\w+)\.find(?:All|OrCreate|OrSave)?Where\(\s*\{[^{}]*$/.exec(mistake.before)?.[1];
  return key && className ? noProperty(mistake, className, key) : undefined;
}

function wrongField(mistake: Mistake): string | undefined {
  const [, name = '', className] = /^Property '(.+?)' does not exist on type 'Subject<(\w+)>'/.exec(mistake.said) ?? [];
  if (className) return noProperty(mistake, className, name);

  const [, test, kind] = /^Property '(.+?)' does not exist on type '(Number|Date|Text)Field\b/.exec(mistake.said) ?? [];
  const meant = / Did you mean .*/.exec(mistake.said)?.[0] ?? '';
  return kind && `In a where function, a ${kind.toLowerCase()} property has no "${test}".${meant}`;
}

function operatorInWhere({ said, reason }: Mistake): string | undefined {
  const isOperator =
    reason === "Type 'boolean' is not assignable to type 'Condition'." ||
    /^(Operator '.+' cannot be applied to|This comparison appears .* the) types '(Number|Date|Text)Field\b/.test(said);
  if (!isOperator) return undefined;
  return "A where function cannot use JavaScript's operators. Write a.year.gt(1990) or a.title.eq('Blue').";
}

function sortOfAnyText({ said, reason }: Mistake): string | undefined {
  const pattern = /^Type '(string|unknown)' is not assignable to type 'PropertyPath<(\w+)> \| SortKeys</;
  const [, given, className] = pattern.exec(said) ?? pattern.exec(reason) ?? [];
  if (!className) return undefined;

  return (
    `"sort" must name a property of ${className}, and this may be any ${given === 'string' ? 'string' : 'value'}. ` +
    `Give it the type PropertyPath<${className}>, or pass a request's options whole: { ...this.params }.`
  );
}

function noProperty({ index }: Mistake, className: string, path: string, holds?: string): string {
  const domain = domainClassesOf(index).find(({ classes }) => classes[0]?.name === className);
  const stored = domain ? propertiesOf(domain).map(({ name }) => name) : [];

  if (stored.includes(path) && holds) return `This needs a property that holds ${holds}, and "${path}" does not.`;
  if (stored.includes(path)) return `The property "${path}" of ${className} cannot be used here.`;

  if (domain?.classes.some(({ members }) => members.some(({ name, isPlain }) => isPlain && name === path))) {
    return `"${path}" of ${className} is not stored, so a query cannot use it.`;
  }

  const sentence = `${className} has no property "${path}"${holds ? ` that holds ${holds}` : ''}.`;
  return withHint(sentence, path.includes('.') ? undefined : didYouMean(path, stored));
}
