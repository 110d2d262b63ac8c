import { attributeOf, labelOf, literalOf } from '@sangreal/views';
import type { AttributeNode, ExpressionNode, TagDescription, TagNode, ViewNode } from '@sangreal/views';
import { MappedCode, type Origin } from '../typescript/mapped-code';
import { explainAttribute, explainMissing, explainModel } from './explanations';
import { keysOfLiteral } from './view-syntax';

/** What the code of a view depends on, beside the view itself. */
export interface ViewSurroundings {
  /** Nothing for a tag that has been reported already. */
  describe(tag: TagNode): TagDescription | undefined;
  /** Whether a tag may give its body variables that it has not described. */
  givesAnyVariable(tag: TagNode): boolean;
  /** The model that the template of a tag declares: its type, and the names that it must have. */
  modelWantedBy(tag: TagNode): { type: string; required: readonly string[] } | undefined;
}

const VARIABLE = /^[\p{ID_Start}_$][\p{ID_Continue}$]*$/u;

const quote = (text: string): string => JSON.stringify(text);

/**
 * A view as plain JavaScript that reads the same values in the same order, for the type checker alone.
 * The functions whose names start with `$$` are declared in `templates/types/views.d.ts`.
 */
export class ViewCode {
  /** The type of each `$$typed0`, `$$typed1` and so on that the code mentions. */
  readonly types: string[] = [];
  private readonly body = new MappedCode();
  // A template sees the model of the view that renders it, but not the variables that the view declares.
  private readonly outermost = new MappedCode();
  private inherited = 0;

  constructor(
    private readonly file: string,
    private readonly surroundings: ViewSurroundings,
  ) {}

  get code(): MappedCode {
    const top = { file: this.file, line: 1 };
    return new MappedCode().append(this.outermost).add('{', top).append(this.body).add('}', top);
  }

  nodes(nodes: readonly ViewNode[]): this {
    for (const node of nodes) {
      if (node.kind === 'code') this.add(';', node).add(node.code, node);
      else if (node.kind === 'output') this.add(';$$use((', node).add(node.code, node).add('));', node);
      else if (node.kind === 'tag') this.tag(node);
    }
    return this;
  }

  private add(code: string, { line }: { line: number }, reword?: Origin['reword']): this {
    this.body.add(code, { file: this.file, line, reword });
    return this;
  }

  private typed(type: string): string {
    return `$$typed${this.types.push(type) - 1}`;
  }

  private block(tag: TagNode, opening = ''): this {
    return this.add(`{ ${opening} {`, tag).nodes(tag.children).add('} }', tag);
  }

  /** The body of a tag that may give it any variable. `view-syntax.ts` knows such a block by its first statement. */
  private openBlock(tag: TagNode): this {
    const named = literalOf(attributeOf(tag, 'var')) ?? '';
    return this.block(tag, `$$any; let ${VARIABLE.test(named) ? named : 'it'} = $$any;`);
  }

  private tag(tag: TagNode): unknown {
    const description = this.surroundings.describe(tag);
    if (!description) return this.add(';', tag).openBlock(tag);
    if (!description.inline) return this.call(tag, description);

    if (tag.name === 'set') return this.set(tag);
    if (tag.name === 'else') return this.add('else', tag).block(tag);
    return ['each', 'collect', 'findAll'].includes(tag.name) ? this.loop(tag) : this.condition(tag);
  }

  private condition(tag: TagNode): void {
    const statement = { elseif: 'else if', while: ';while' }[tag.name] ?? ';if';

    this.add(`${statement} (${tag.name === 'unless' ? '!' : ''}(`, tag);
    if (attributeOf(tag, 'env')) this.add('$$maybe(', tag).value(tag, 'env').add(') &&', tag);
    this.test(tag, 'test').add('))', tag).block(tag);
  }

  /** An expression is written as it stands, so that it narrows types as it would in an `if`. */
  private test(tag: TagNode, name: string): this {
    const expression = onlyExpression(attributeOf(tag, name));
    if (!expression) return this.add('$$maybe(', tag).value(tag, name).add(')', tag);
    return this.add('(', expression).add(expression.code, expression).add(')', expression);
  }

  private loop(tag: TagNode): void {
    const variable = literalOf(attributeOf(tag, 'var')) ?? 'it';
    const status = literalOf(attributeOf(tag, 'status'));

    this.add(';for (const $$each of [$$item(', tag).value(tag, 'in').add(`)]) { let ${variable} = $$each;`, tag);
    if (tag.name === 'findAll') this.add('if (!', tag).test(tag, 'expr').add(') continue;', tag);
    if (tag.name === 'collect') this.add('const $$collected =', tag).value(tag, 'expr').add(';', tag);

    const collected = tag.name === 'collect' ? `let ${variable} = $$collected;` : '';
    this.block(tag, `${collected} ${status ? `let ${status} = 0;` : ''}`).add('}', tag);
  }

  private set(tag: TagNode): void {
    const hasValue = attributeOf(tag, 'value') !== undefined;
    if (!hasValue) this.add(';', tag).block(tag);

    this.add(`;${literalOf(attributeOf(tag, 'var'))} =`, tag);
    if (hasValue) this.value(tag, 'value');
    else this.add(attributeOf(tag, 'bean') ? '$$any' : this.typed('SafeHtml'), tag);
    this.add(';', tag);
  }

  private call(tag: TagNode, { variables = [] }: TagDescription): void {
    this.add(`;$$tag(${quote(tag.namespace)}, ${quote(tag.name)})(`, tag);
    this.attributes(tag).add(');', tag);
    this.passModel(tag);
    if (tag.children.length === 0) return;

    // The values come first, because an attribute may use an outer variable of the same name.
    this.add('{', tag);
    const declarations = variables.map(({ name, namedBy = '', elementOf, type = 'any' }, position) => {
      this.add(`const $$given${position} =`, tag);
      if (elementOf === undefined) this.add(`${this.typed(`$$Loose<${type}>`)};`, tag);
      else this.add('$$item(', tag).value(tag, elementOf).add(');', tag);

      const variable = literalOf(attributeOf(tag, namedBy)) ?? name ?? '';
      return VARIABLE.test(variable) ? `let ${variable} = $$given${position};` : '';
    });

    if (this.surroundings.givesAnyVariable(tag)) this.openBlock(tag);
    else this.block(tag, declarations.join(' '));
    this.add('}', tag);
  }

  private attributes(tag: TagNode): this {
    const label = labelOf(tag);
    this.add('{', tag, (message) => explainMissing(label, message));

    for (const attribute of tag.attributes) {
      const { name } = attribute;
      this.add(name === 'attrs' ? '...' : `${quote(name)}:`, attribute, (said) => explainAttribute(label, name, said));
      this.value(tag, name).add(',', attribute);
    }
    return this.add('}', tag);
  }

  /** A template that declares its model gets what the tag gives it, over the variables of this view. */
  private passModel(tag: TagNode): void {
    const wanted = this.surroundings.modelWantedBy(tag);
    if (!wanted) return;

    const model = onlyExpression(attributeOf(tag, 'model'))?.code ?? '{}';
    const source = ['collection', 'bean'].find((name) => attributeOf(tag, name));
    const variable = literalOf(attributeOf(tag, 'var')) ?? 'it';
    const isShort = tag.namespace === 'tmpl';

    const given = isShort ? tag.attributes.map(({ name }) => name) : keysOfLiteral(model);
    const isGiven = (name: string): boolean =>
      !given || given.includes('attrs') || given.includes(name) || name === 'body' || (!!source && name === variable);
    const inherited = wanted.required.filter((name) => VARIABLE.test(name) && !isGiven(name));

    this.add(`;${this.typed(`(model: Partial<${wanted.type}>) => void`)}({ ...{`, tag, (message) =>
      /^Argument of type/.test(message) ? explainModel('the template', message) : undefined,
    );
    for (const name of inherited) {
      const alias = `$$inherited${this.inherited++}`;
      this.outermost.add(`const ${alias} = () => ${name};`, { file: this.file, line: tag.line });
      this.add(`${name}: ${alias}(),`, tag);
    }
    this.add('}, ...', tag);

    if (isShort) this.attributes(tag);
    else if (attributeOf(tag, 'model')) this.value(tag, 'model');
    else this.add('{}', tag);

    if (source && !isShort) {
      this.add(`, ...{ ${quote(variable)}: ${source === 'collection' ? '$$item' : ''}(`, tag);
      this.value(tag, source).add(') }', tag);
    }
    this.add('});', tag);
  }

  private value(tag: TagNode, name: string): this {
    const attribute = attributeOf(tag, name);
    const [expression, literal] = [onlyExpression(attribute), literalOf(attribute)];

    // An empty attribute is a flag to some tags and text to others.
    if (!attribute || literal === '') return this.add('$$any', tag);
    if (literal !== undefined) return this.add(quote(literal), attribute);

    // A literal needs no awaiting, and keeps the types that the attribute expects of it.
    const parts = expression ? [expression] : attribute.parts.filter(({ kind }) => kind === 'expression');
    this.add(!expression ? '$$text(' : /^\s*(\{|\[[^]*\]\s*$)/.test(expression.code) ? '(' : '$$ready(', attribute);

    (parts as ExpressionNode[]).forEach((part, position) => {
      this.add(position === 0 ? '(' : ', (', part)
        .add(part.code, part)
        .add(')', part);
    });
    return this.add(')', attribute);
  }
}

function onlyExpression(attribute: AttributeNode | undefined): ExpressionNode | undefined {
  const [first, second] = attribute?.parts ?? [];
  return first?.kind === 'expression' && !second ? first : undefined;
}
