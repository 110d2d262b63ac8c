import { declarationsIn, entriesOf, keyOf, stringOf, unwrap, walk } from '@sangreal/compiler';
import type { ParsedSource, swc } from '@sangreal/compiler';
import { calleeOf, nodesIn } from './read-sources';

/** A method of a class at the top of a file. */
export interface Method {
  readonly owner: swc.Class;
  readonly className: string;
  readonly name: string;
  readonly node: swc.ClassMethod | swc.PrivateMethod;
}

/** A call that chooses a view or a template, and gives it a model. */
export interface RenderSite {
  readonly call: swc.CallExpression;
  readonly method: Method | undefined;
  readonly kind: 'view' | 'template';
  /** The names that it may give. With none it is the action's own view; `undefined` is a computed name. */
  readonly names: readonly string[] | undefined;
  /** Where a relative name starts: in the controller's folder, at the top, or somewhere that cannot be known. */
  readonly start: 'controller' | 'top' | 'unknown';
  /** It is one of the framework's calls, and fails if the view is missing. */
  readonly needsView: boolean;
  readonly options: ReadonlyMap<string, swc.Expression>;
  /** What `respond` is given. */
  readonly value: swc.Expression | undefined;
}

const NOT_VIEWS = ['text', 'json', 'xml', 'file'];

export function methodsIn({ module }: ParsedSource): Method[] {
  return module.body.flatMap(declarationsIn).flatMap(([className, declaration]) => {
    if (!declaration.type.startsWith('Class')) return [];

    const owner = declaration as swc.ClassDeclaration;
    return owner.body.flatMap((node) =>
      (node.type === 'ClassMethod' || node.type === 'PrivateMethod') && node.function.body && !node.isStatic
        ? { owner, className, name: keyOf(node.key) ?? '', node }
        : [],
    );
  });
}

export function renderSitesIn(parsed: ParsedSource, methods: readonly Method[]): RenderSite[] {
  const callsIn = (node: unknown): swc.CallExpression[] => nodesIn(node, 'CallExpression');
  const owners = new Map(methods.flatMap((method) => callsIn(method.node).map((call) => [call, method] as const)));
  const calls = callsIn(parsed.module);

  // Options that are built apart from their call, as in `this.render(options)`, may choose any view.
  const given = new Set(calls.flatMap((call) => call.arguments.map(({ expression }) => unwrap(expression))));
  const hasLooseOptions = nodesIn<swc.ObjectExpression>(parsed.module, 'ObjectExpression').some(
    (node) => !given.has(node) && ['view', 'template', 'model'].some((key) => entriesOf(node).has(key)),
  );
  const forData = new Set(calls.flatMap(handlersOfData).flatMap(callsIn));
  return calls
    .flatMap((call) => siteOf(call, owners.get(call), hasLooseOptions) ?? [])
    .filter((site) => !isForData(site, forData));
}

/** The handlers of `withFormat` that no page is asked of. */
function handlersOfData(call: swc.CallExpression): swc.Expression[] {
  const handlers = entriesOf(calleeOf(call) === 'this.withFormat' ? call.arguments[0]?.expression : undefined);
  const forPages = handlers.has('html') ? 'html' : '*';
  return [...handlers].flatMap(([format, handler]) => (format === forPages ? [] : handler));
}

/** `respond` shows no view where it is plainly the answer to a client that wants JSON or XML. */
function isForData({ call, value, options, method }: RenderSite, forData: ReadonlySet<swc.CallExpression>): boolean {
  if (!value || options.has('view') || options.has('model')) return false;
  return forData.has(call) || (method !== undefined && returnedLiteral(method) !== undefined);
}

function siteOf(
  call: swc.CallExpression,
  method: Method | undefined,
  hasLooseOptions: boolean,
): RenderSite | undefined {
  const callee = calleeOf(call);
  const [first, second] = call.arguments.map(({ expression }) => expression);
  const responds = callee === 'this.respond';
  const options = entriesOf(responds ? second : first);

  const kind = options.has('template') ? 'template' : 'view';
  const name = options.get(kind);
  const isAnswer = responds || (callee === 'this.render' && !NOT_VIEWS.some((key) => options.has(key)));
  const isOwnView = !name && (responds || (isAnswer && options.has('model')));
  if (!name && !isOwnView && !(isAnswer && hasLooseOptions)) return undefined;

  const isPage = /[pP]ageRenderer\.render$/.test(callee);
  const needsView = name ? isAnswer || isPage || callee === 'this.g.render' : !responds;
  const names = name ? namesOf(name) : isOwnView ? [] : undefined;

  // Anything may have an option called "view", so a computed one counts only in the framework's calls.
  if (!names && !needsView) return undefined;

  const start = isAnswer ? 'controller' : isPage ? 'top' : 'unknown';
  return { call, method, kind, names, start, needsView, options, value: responds ? first : undefined };
}

function namesOf(expression: swc.Expression): string[] | undefined {
  const names = branchesOf(expression).map(stringOf);
  return names.every((name) => name !== undefined) ? names : undefined;
}

function branchesOf(expression: swc.Expression): swc.Expression[] {
  const node = unwrap(expression);
  return node.type === 'ConditionalExpression' ? [node.consequent, node.alternate].flatMap(branchesOf) : [node];
}

/** Whether an action surely shows its view with no model: it returns nothing, and calls nothing that could answer. */
export function givesNoModel({ node }: Method): boolean {
  let usesThis = 0;
  let readsOnly = 0;

  walk(node.function.body, (each) => {
    if (each.type === 'ThisExpression' || each.type === 'Super') usesThis++;
    if (each.type !== 'MemberExpression') return;

    const { object, property } = each as swc.MemberExpression;
    const isHarmless = /^(params|flash|session|log|g|request)$/.test(keyOf(property) ?? '');
    if (object.type === 'ThisExpression' && isHarmless) readsOnly++;
  });
  return usesThis === readsOnly && returnsOf(node.function.body).length === 0;
}

/** The first object literal that an action returns, which is the model of a view that must then exist. */
export function returnedLiteral({ node }: Method): swc.Expression | undefined {
  return returnsOf(node.function.body)
    .flatMap(branchesOf)
    .find(({ type }) => type === 'ObjectExpression');
}

/** TypeScript forgets that `{ ...params, album }` may have any other name. */
export function spreadsObjects({ node }: Method): boolean {
  return nodesIn<swc.ObjectExpression>(node, 'ObjectExpression').some(({ properties }) =>
    properties.some(({ type }) => type === 'SpreadElement'),
  );
}

/** What a function's own `return` statements give. */
function returnsOf(node: unknown): swc.Expression[] {
  if (typeof node !== 'object' || node === null || isFunction(node)) return [];

  const { type, argument } = node as swc.ReturnStatement;
  return type === 'ReturnStatement' ? (argument ? [argument] : []) : Object.values(node).flatMap(returnsOf);
}

export function isFunction(node: object): boolean {
  return /Function(Expression|Declaration)$|^Class|^(Method|Getter|Setter)Property$/.test(
    (node as swc.Node).type ?? '',
  );
}
