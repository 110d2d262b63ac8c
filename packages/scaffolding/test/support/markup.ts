import { parse } from 'parse5';

export interface Element {
  tag: string;
  attributes: Record<string, string>;
  text: string;
}

const textOf = (node: any): string => node.value ?? (node.childNodes ?? []).map(textOf).join('');

/** The elements of a page, as a browser would read them. */
export function elementsOf(markup: string, ...tags: string[]): Element[] {
  const walk = (node: any): any[] => [...(node.tagName ? [node] : []), ...(node.childNodes ?? []).flatMap(walk)];

  return walk(parse(markup))
    .filter(({ tagName }) => tags.length === 0 || tags.includes(tagName))
    .map((node) => ({
      tag: node.tagName,
      attributes: Object.fromEntries(node.attrs.map(({ name, value }) => [name, value])),
      text: textOf(node).trim(),
    }));
}

export const controlsOf = (markup: string) => elementsOf(markup, 'input', 'select', 'textarea');

export const controlOf = (markup: string, name: string) =>
  controlsOf(markup).find(({ attributes }) => attributes.name === name);

/** The first cell of each row of a list. */
export const rowsOf = (markup: string) =>
  elementsOf(markup, 'th').flatMap(({ attributes, text }) => (attributes.scope === 'row' ? [text] : []));

export const linkOf = (markup: string, text: string) =>
  elementsOf(markup, 'a').find((link) => link.text === text)?.attributes.href;

export const noticesOf = (markup: string) =>
  elementsOf(markup, 'div').flatMap(({ attributes, text }) =>
    attributes.class?.startsWith('notice') ? [text.replace(/\s+/g, ' ')] : [],
  );
