import { didYouMean } from '@sangreal/core';
import { MarkupContext } from './markup-context';
import { parseAttributes } from './parse-attributes';
import { Scanner } from './scanner';
import { ViewError } from './view-error';
import { labelOf, literalOf, type PageDirective, type TagNode, type ViewNode, type ViewTree } from './view-tree';

export interface ParseOptions {
  /** The name to show in errors. */
  readonly file: string;
  /** The namespaces of tag libraries. */
  readonly namespaces: readonly string[];
  /** Prefixes that belong to the markup itself, beside those that the view declares with `xmlns:`. */
  readonly markupPrefixes?: readonly string[];
  /** Whether the body of a library's tag is JavaScript. */
  readonly holdsScript?: (tag: TagNode) => boolean;
}

type OpenTag = TagNode & { readonly children: ViewNode[] };

const MARKER = /<%%|%%>|<%[=\-_#@]?|<(\/?)([a-zA-Z]\w*):([a-zA-Z][\w-]*)(?=[\s/>]|$)/g;
const CLOSE = /[-_]?%>|<%/g;
const DIRECTIVE_NAMES = ['contentType', 'defaultCodec'];

/** Parses EJS with tags. It throws a `ViewError` for bad syntax; `checkTags` then finds misused tags. */
export function parseView(source: string, options: ParseOptions): ViewTree {
  return new Parser(source, options).parse();
}

class Parser {
  private readonly scanner: Scanner;
  private readonly nodes: ViewNode[] = [];
  private readonly open: OpenTag[] = [];
  private directive: PageDirective = {};
  private readonly markup = new MarkupContext();

  constructor(
    source: string,
    private readonly options: ParseOptions,
  ) {
    this.scanner = new Scanner(source, options.file);
  }

  parse(): ViewTree {
    const { scanner } = this;

    for (let marker = scanner.find(MARKER); marker; marker = scanner.find(MARKER)) {
      const [token, slash, namespace, name = ''] = marker;
      this.textTo(marker.index, (text) => (token === '<%_' ? text.replace(/(?<![ \t])[ \t]+$/, '') : text));
      const end = marker.index + token.length;

      if (token === '<%%' || token === '%%>') {
        this.textTo(end, (text) => text.replace('%%', '%'));
      } else if (namespace !== undefined && !this.isTag(namespace, name)) {
        this.textTo(end);
      } else {
        scanner.takeTo(end);
        if (namespace === undefined) this.ejs(token);
        else if (slash) this.closeTag(namespace, name);
        else this.openTag(namespace, name);
      }
    }
    this.textTo(scanner.source.length);

    const unclosed = this.open.at(-1);
    if (unclosed) throw this.unclosedError(unclosed);
    return { file: this.options.file, directive: this.directive, nodes: this.nodes };
  }

  private add(node: ViewNode): void {
    (this.open.at(-1)?.children ?? this.nodes).push(node);
  }

  private textTo(end: number, edit = (text: string): string => text): void {
    const { line } = this.scanner;
    const text = edit(this.scanner.takeTo(end));
    if (!text) return;

    this.add({ kind: 'text', text, line });
    this.markup.advance(text);
  }

  private ejs(opening: string): void {
    const { scanner } = this;
    const { line } = scanner;
    if (opening === '<%@') return this.pageDirective();

    // Unlike `<%# %>`, this kind of comment may hold tags and other EJS.
    const comment = opening === '<%-' && scanner.take(/-([^]*?)--%>/y);
    if (comment) return this.add({ kind: 'comment', text: comment[1] ?? '', line });

    const close = scanner.find(CLOSE);
    if (!close || close[0] === '<%')
      throw scanner.error(`"${opening}" has no "%>".`, 'For the text "<%", write "<%%".');
    const code = scanner.takeTo(close.index);
    scanner.takeTo(close.index + close[0].length);
    if (close[0] === '_%>') scanner.take(/[ \t]*/y);
    if (close[0] !== '%>') scanner.take(/\r\n|\r|\n/y);

    if (opening === '<%#') this.add({ kind: 'comment', text: code, line });
    else if (opening === '<%' || opening === '<%_') this.add({ kind: 'code', code, line });
    else if (code.trim()) this.output(code.replace(/;(\s*)$/, '$1'), opening === '<%=', line);
  }

  private output(code: string, escaped: boolean, line: number): void {
    const { markup, scanner } = this;
    const inScript = markup.inScript || this.inScriptTag;

    // Without quotes, a space in the value would start another attribute.
    if (escaped && !inScript && markup.inUnquotedValue && this.directive.defaultCodec === undefined) {
      throw scanner.error(
        'A value is written into an attribute that has no quotes.',
        'Write name="<%= value %>".',
        line,
      );
    }
    this.add({ kind: 'output', code, escaped, inScript, startsUrl: markup.atUrlStart, line });
  }

  private get inScriptTag(): boolean {
    return this.open.some((tag) => labelOf(tag) === '<g:javascript>' || this.options.holdsScript?.(tag));
  }

  private pageDirective(): void {
    const { scanner } = this;
    const { line } = scanner;
    const usage = 'Write <%@ page contentType="text/plain" %>.';
    if (!scanner.take(/\s*page\b/y)) throw scanner.error('The only directive is "page".', usage);

    for (const attribute of parseAttributes(scanner, 'the page directive')) {
      const { name } = attribute;
      const value = literalOf(attribute);
      if (!DIRECTIVE_NAMES.includes(name)) {
        throw scanner.error(`The page directive has no "${name}".`, didYouMean(name, DIRECTIVE_NAMES) ?? usage);
      }
      if (value === undefined) throw scanner.error(`"${name}" of the page directive must be plain text.`, usage);
      this.directive = { ...this.directive, [name]: value, line };
    }

    // The line break goes too, so that an XML declaration can come first.
    if (!scanner.take(/-?%>(\r\n|\r|\n)?/y)) throw scanner.error('"<%@" has no "%>".', usage, line);
  }

  // An unknown prefix is refused, or a tag whose plugin is missing would show what it was meant to hide.
  private isTag(namespace: string, name: string): boolean {
    const { namespaces, markupPrefixes = [] } = this.options;
    if (namespaces.includes(namespace)) return true;
    if (this.markup.inScript || this.inScriptTag || markupPrefixes.includes(namespace)) return false;
    if (new RegExp(`xmlns:${namespace}\\b`).test(this.scanner.source)) return false;

    throw new ViewError(
      'E_UNKNOWN_TAG',
      `No tag library has the namespace of ${labelOf({ namespace, name })}.`,
      this.options.file,
      this.scanner.line,
      {
        hint:
          didYouMean(namespace, namespaces) ??
          `If it is plain markup, declare xmlns:${namespace} in this file, or list it in "views.markupPrefixes".`,
      },
    );
  }

  private openTag(namespace: string, name: string): void {
    const { scanner } = this;
    const { line } = scanner;
    const label = labelOf({ namespace, name });
    const attributes = parseAttributes(scanner, label);

    const end = scanner.take(/\/?>/y);
    if (!end)
      throw scanner.error(`${label} has no closing ">".`, 'Check its quotes; a value is name="${value}".', line);

    const tag: OpenTag = { kind: 'tag', namespace, name, attributes, children: [], line };
    this.add(tag);
    if (end[0] === '>') this.open.push(tag);
  }

  private closeTag(namespace: string, name: string): void {
    const { scanner, open } = this;
    const label = labelOf({ namespace, name });
    const closing = `</${namespace}:${name}>`;
    if (!scanner.take(/\s*>/y)) throw scanner.error(`${closing} has no closing ">".`);

    const innermost = open.at(-1);
    if (innermost && labelOf(innermost) === label) return void open.pop();
    if (innermost && open.some((tag) => labelOf(tag) === label)) throw this.unclosedError(innermost);

    const hint = innermost && `Did you mean "</${innermost.namespace}:${innermost.name}>"?`;
    throw scanner.error(`${closing} closes nothing.`, hint);
  }

  private unclosedError(tag: TagNode): Error {
    const hint = `Add </${tag.namespace}:${tag.name}>, or end it with "/>" if it has no body.`;
    return this.scanner.error(`${labelOf(tag)} is never closed.`, hint, tag.line);
  }
}
