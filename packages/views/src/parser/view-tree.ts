/** Every `line` counts from 1, in the view's own file. */
export interface TextNode {
  readonly kind: 'text';
  readonly text: string;
  readonly line: number;
}

/** `<% statements %>`. A block may open in one and close in another. */
export interface CodeNode {
  readonly kind: 'code';
  readonly code: string;
  readonly line: number;
}

/** `<%= expression %>`, or `<%- expression %>`, which is not escaped. */
export interface OutputNode {
  readonly kind: 'output';
  readonly code: string;
  readonly escaped: boolean;
  /** It stands inside a `<script>` element. */
  readonly inScript: boolean;
  /** It gives the start of an attribute such as `href`. */
  readonly startsUrl: boolean;
  readonly line: number;
}

/** `<%# text %>` or `<%-- text --%>`. */
export interface CommentNode {
  readonly kind: 'comment';
  readonly text: string;
  readonly line: number;
}

/** `${expression}` in a tag's attribute. */
export interface ExpressionNode {
  readonly kind: 'expression';
  readonly code: string;
  readonly line: number;
}

/**
 * One expression alone passes its value, awaited. Any other parts are joined into a string.
 * An attribute with no `=` has the expression `true`.
 */
export interface AttributeNode {
  readonly name: string;
  readonly parts: readonly (TextNode | ExpressionNode)[];
  readonly line: number;
}

export interface TagNode {
  readonly kind: 'tag';
  readonly namespace: string;
  readonly name: string;
  readonly attributes: readonly AttributeNode[];
  readonly children: readonly ViewNode[];
  readonly line: number;
}

export type ViewNode = TextNode | CodeNode | OutputNode | CommentNode | TagNode;

/** What `<%@ page ... %>` sets. */
export interface PageDirective {
  readonly contentType?: string;
  readonly defaultCodec?: string;
  readonly line?: number;
}

export interface ViewTree {
  readonly file: string;
  readonly directive: PageDirective;
  readonly nodes: readonly ViewNode[];
}

export function attributeOf(tag: TagNode, name: string): AttributeNode | undefined {
  return tag.attributes.find((attribute) => attribute.name === name);
}

/** An attribute's value, when it holds no expression. */
export function literalOf(attribute: AttributeNode | undefined): string | undefined {
  if (!attribute?.parts.every((part) => part.kind === 'text')) return undefined;
  return attribute.parts.map((part) => (part as TextNode).text).join('');
}

export function labelOf({ namespace, name }: Pick<TagNode, 'namespace' | 'name'>): string {
  return `<${namespace}:${name}>`;
}

/** White space and comments, which may stand between `<g:if>` and `<g:else>`. */
export function isBlank(node: ViewNode): boolean {
  return node.kind === 'comment' || (node.kind === 'text' && node.text.trim() === '');
}
