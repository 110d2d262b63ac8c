import { entriesOf, keyOf, stringOf, walk, type ParsedSource, type swc } from '@sangreal/compiler';
import { calleeOf, nodesIn, pathOf } from './read-sources';

/** The names that code puts into models behind an action's back. `*` stands for names that cannot be known. */
export interface Additions {
  /** By an after filter or interceptor. */
  readonly afterwards: ReadonlySet<string>;
  /** By `chain`, or by a tag through `pageScope`. */
  readonly anywhere: ReadonlySet<string>;
}

interface FunctionLike {
  readonly params: readonly (swc.Param | swc.Pattern)[];
  readonly body?: unknown;
}

export function additionsIn(parsed: ParsedSource): Additions {
  const { module, file } = parsed;
  const hasHooks = /Filters\.[jt]s$/.test(file) || parsed.between(1, parsed.end).includes('afterInterceptor');
  const chained = nodesIn<swc.CallExpression>(module, 'CallExpression')
    .filter((call) => calleeOf(call) === 'this.chain')
    .flatMap((call) => entriesOf(call.arguments[0]?.expression).get('model') ?? []);

  return {
    afterwards: new Set(hasHooks ? hooksIn(parsed).flatMap(namesAddedBy) : []),
    anywhere: new Set([...chained.flatMap(keysOf), ...namesWrittenTo(module, 'this.pageScope').names]),
  };
}

/** The functions that get a model. An interceptor may name any method, so the name of the parameter counts too. */
function hooksIn({ module }: ParsedSource): FunctionLike[] {
  const hooks: FunctionLike[] = [];
  const names = new Set(['after', 'afterInterceptor']);

  for (const { key, value } of nodesIn<swc.ClassProperty>(module, 'ClassProperty')) {
    const action = keyOf(key) === 'afterInterceptor' ? (entriesOf(value).get('action') ?? value) : undefined;
    if (action && 'params' in action) hooks.push(action);
    else if (action) names.add(stringOf(action) ?? pathOf(action).split('.').at(-1)!);
  }

  walk(module, (node) => {
    const member = node as Partial<{ key: swc.PropertyName; function: object; value: object }>;
    const candidate = member.function ?? member.value ?? member;
    if (!names.has(keyOf(member.key) ?? '')) return;

    if ('params' in candidate) hooks.push(candidate as FunctionLike);
    // A function from elsewhere may add anything.
    else if (keyOf(member.key) === 'after') hooks.push({ params: [{ type: 'Invalid' } as swc.Pattern] });
  });
  return hooks;
}

function namesAddedBy({ params, body }: FunctionLike): string[] {
  const patterns = params.map((each) => (each.type === 'Parameter' ? each.pat : each));
  const model = patterns.find((pattern) => pathOf(pattern) !== 'this');
  if (!model || model.type === 'ObjectPattern') return [];
  if (model.type !== 'Identifier') return ['*'];

  // Any other use of the model hands it to code that cannot be seen from here.
  const { names, uses } = namesWrittenTo(body, model.value);
  const mentions = nodesIn<swc.Identifier>(body, 'Identifier').filter(({ value }) => value === model.value);
  return mentions.length > uses ? [...names, '*'] : names;
}

/** What is assigned to the properties of an object, and how many mentions of the object that accounts for. */
function namesWrittenTo(scope: unknown, object: string): { names: string[]; uses: number } {
  const isMember = (node: swc.Node): node is swc.MemberExpression =>
    node.type === 'MemberExpression' && pathOf((node as swc.MemberExpression).object) === object;

  const assigned = nodesIn<swc.AssignmentExpression>(scope, 'AssignmentExpression').flatMap(({ left }) =>
    isMember(left) ? (keyOf(left.property) ?? '*') : [],
  );
  const merges = nodesIn<swc.CallExpression>(scope, 'CallExpression').filter(
    (call) =>
      calleeOf(call) === 'Object.assign' && call.arguments[0] && pathOf(call.arguments[0].expression) === object,
  );

  return {
    names: [
      ...assigned,
      ...merges.flatMap((call) => call.arguments.slice(1).flatMap((each) => keysOf(each.expression))),
    ],
    uses: merges.length + nodesIn(scope, 'MemberExpression').filter(isMember).length,
  };
}

function keysOf(node: swc.Expression): string[] {
  const keys = [...entriesOf(node).keys()];
  const isComplete = node.type === 'ObjectExpression' && node.properties.length === keys.length && !keys.includes('');
  return isComplete ? keys : [...keys, '*'];
}
