import { escapeText } from '../output/escape';
import { SafeHtml } from '../output/safe-html';

const ATTRIBUTES = `([^<>"']*(?:(?:"[^"]*"|'[^']*')[^<>"']*)*)`;

// One step through what may stand before a body. Comments, scripts and styles are passed whole, whatever they hold.
const STEP = new RegExp(`\\s*(?:<!--[^]*?-->|<(!doctype|\\?xml|/?[a-z][\\w:-]*)(?![\\w:-])${ATTRIBUTES}>)`, 'iy');
const ATTRIBUTE = /([^\s=/]+)(?:\s*=\s*(?:"([^"]*)"|'([^']*)'|(\S+)))?/g;
// A pattern, since `includes` stops at every "<" of the page.
const HAS_CONTENT = /<content\s/;
const CONTENT_BLOCK = /<content\s+tag\s*=\s*(?:"([^"]*)"|'([^']*)')\s*>([^]*?)<\/content\s*>/g;
const ENDS: Readonly<Record<string, RegExp>> = {
  title: /<\/title\s*>/gi,
  script: /<\/script\s*>/gi,
  style: /<\/style\s*>/gi,
};
const HEAD_END = /<\/head\s*>/gi;
const PREAMBLE = new Set(['!doctype', 'html', 'head', '/head', 'meta', 'title', 'link', 'base', 'body']);

// In a page with no head, a script or style at the top is the start of the body.
const isPreamble = (name: string, hasHead: boolean): boolean =>
  PREAMBLE.has(name) || (hasHead && (name === 'script' || name === 'style'));

/**
 * A rendered page, in the pieces that a layout asks for. Only the head is read tag by tag; the body is one slice.
 * Every value is markup, as the page wrote it.
 */
export class PageParts {
  head = '';
  body = '';
  /** `title`, `meta.<name>`, `html.<attribute>`, `body.<attribute>` and `page.<content tag>`. */
  readonly properties = new Map<string, string>();

  constructor(page: string) {
    const markup = HAS_CONTENT.test(page) ? this.takeContentBlocks(page) : page;
    this.body = withoutEnding(markup.slice(this.readHead(markup)));
  }

  /** Takes the properties that it lacks from the page inside it, so that they reach an outer layout too. */
  inheriting(inner: PageParts | undefined): this {
    for (const [name, value] of inner?.properties ?? []) {
      if (name !== 'meta.layout' && !this.properties.has(name)) this.properties.set(name, value);
    }
    return this;
  }

  private takeContentBlocks(page: string): string {
    return page.replace(CONTENT_BLOCK, (_, double: string | undefined, single: string, content: string) => {
      const name = `page.${double ?? single}`;
      this.properties.set(name, (this.properties.get(name) ?? '') + content);
      return '';
    });
  }

  /** @returns where the body starts */
  private readHead(markup: string): number {
    let position = 0;
    let bodyStart = 0;
    let place: 'before' | 'head' | 'after' = 'before';
    let headEnd = -1;

    for (;;) {
      STEP.lastIndex = position;
      const step = STEP.exec(markup);
      const [, spelt, attributes = ''] = step ?? [];
      const name = spelt?.toLowerCase();

      if (!step || (name !== undefined && !isPreamble(name, place !== 'before'))) {
        // Anything else starts the body, unless a head that is properly closed holds it.
        if (place === 'head' && headEnd < position) headEnd = search(HEAD_END, markup, position)?.index ?? -1;
        if (place !== 'head' || headEnd < position) return bodyStart;

        const next = step ? STEP.lastIndex : markup.indexOf('<', position + 1);
        this.head += markup.slice(position, next);
        position = bodyStart = next;
        continue;
      }

      const open = STEP.lastIndex;
      const closing = name !== undefined && Object.hasOwn(ENDS, name) ? search(ENDS[name], markup, open) : null;
      const end = closing ? closing.index + closing[0].length : open;

      if (name === 'html' || name === 'body') this.addAttributes(name, attributes);
      else if (name === 'head' || name === '/head') place = name === 'head' ? 'head' : 'after';
      else if (name === 'title') this.properties.set('title', markup.slice(open, closing?.index ?? open).trim());
      else if (this.belongsInHead(name, attributes, place === 'head')) this.head += markup.slice(position, end);

      if (name === 'body') return end;
      if (name !== undefined || place === 'head') bodyStart = end;
      position = end;
    }
  }

  private belongsInHead(name: string | undefined, attributes: string, inHead: boolean): boolean {
    if (name !== 'meta') return name === undefined ? inHead : name !== '!doctype';

    const values = attributesOf(attributes);
    const key = values.get('name') ?? values.get('property') ?? values.get('http-equiv');
    if (key !== undefined) this.properties.set(`meta.${key}`, values.get('content') ?? '');
    return key !== 'layout';
  }

  private addAttributes(element: string, attributes: string): void {
    if (attributes)
      for (const [name, value] of attributesOf(attributes)) this.properties.set(`${element}.${name}`, value);
  }
}

function search(pattern: RegExp | undefined, markup: string, from: number): RegExpExecArray | null {
  if (!pattern) return null;
  pattern.lastIndex = from;
  return pattern.exec(markup);
}

// A value may come from single quotes, and a layout may put it between either kind.
function attributesOf(attributes: string): Map<string, string> {
  const values = new Map<string, string>();
  ATTRIBUTE.lastIndex = 0;
  for (let found = ATTRIBUTE.exec(attributes); found; found = ATTRIBUTE.exec(attributes)) {
    const [, name = '', double, single, bare] = found;
    const value = double ?? single ?? bare ?? '';
    values.set(name.toLowerCase(), /["']/.test(value) ? escapeText(new SafeHtml(value)) : value);
  }
  return values;
}

/** Takes `</body></html>` off the end. Anything that stands after them stays in the body, where a browser puts it. */
function withoutEnding(body: string): string {
  let rest = body;
  for (const ending of ['</html>', '</body>']) {
    const trimmed = rest.trimEnd();
    if (trimmed.slice(-ending.length).toLowerCase() === ending) rest = trimmed.slice(0, -ending.length);
  }
  return rest;
}
