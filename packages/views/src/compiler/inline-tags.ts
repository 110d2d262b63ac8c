import { attributeOf, literalOf, type TagNode } from '../parser/view-tree';
import { quote } from './code-writer';
import type { Generator } from './generate-code';

type InlineTag = (tag: TagNode, generator: Generator) => void;

const nameIn = (tag: TagNode, attribute: string): string | undefined => literalOf(attributeOf(tag, attribute));

const condition =
  (statement: string, negate = ''): InlineTag =>
  (tag, generator) => {
    const { out } = generator;
    out.at(tag.line).write(`${statement} ($$line = ${tag.line}, ${negate}(true`);

    for (const [name, check] of [
      ['env', '$$page.runsIn'],
      ['test', '$$truthy'],
    ] as const) {
      if (!attributeOf(tag, name)) continue;
      out.write(` && ${check}(`);
      generator.value(tag, name);
      out.write(')');
    }
    out.write('))');
    generator.block(tag.children);
  };

/** A loop over `in`. `refine` writes what happens between choosing an element and rendering the body. */
const loop =
  (refine?: (tag: TagNode, generator: Generator, variable: string) => void): InlineTag =>
  (tag, generator) => {
    const { out } = generator;
    const variable = nameIn(tag, 'var') ?? 'it';
    const status = nameIn(tag, 'status');

    generator.mark(tag.line).write('{ let $$count = 0; for (const $$item of $$await($$items(');
    generator.value(tag, 'in');
    out.write(`))) { let ${variable} = $$item;`);
    refine?.(tag, generator, variable);
    if (status) out.write(`let ${status} = $$count++;`);
    generator.block(tag.children);
    out.write('}}');
  };

const set: InlineTag = (tag, generator) => {
  const { out } = generator;
  const variable = nameIn(tag, 'var') ?? '';
  const source = ['value', 'bean'].find((name) => attributeOf(tag, name));

  generator.mark(tag.line).write('{');
  if (source) {
    out.write(`const $$set = ${source === 'bean' ? '$$page.application.beans.get' : ''}(`);
    generator.value(tag, source);
    out.write(');');
  } else {
    generator.capture(tag.children);
    out.write('const $$set = new $$SafeHtml($$content);');
  }

  out.write(`$$page.set(${quote(variable)}, ${variable} = $$set, `);
  generator.value(tag, 'scope');
  out.write(');}');
};

/** The `g:` tags that become plain statements, so that they cost nothing and `break` and `continue` work in them. */
export const INLINE_TAGS: Readonly<Record<string, InlineTag>> = {
  set,
  if: condition(';if'),
  unless: condition(';if', '!'),
  elseif: condition('else if'),
  else: (tag, generator) => {
    generator.out.write('else ');
    generator.block(tag.children);
  },
  while: condition(';while'),
  each: loop(),
  collect: loop((tag, generator, variable) => {
    generator.mark(tag.line).write(`${variable} = `);
    generator.value(tag, 'expr');
    generator.out.write(';');
  }),
  findAll: loop((tag, generator) => {
    generator.mark(tag.line).write('if (!$$truthy(');
    generator.value(tag, 'expr');
    generator.out.write(')) continue;');
  }),
};
