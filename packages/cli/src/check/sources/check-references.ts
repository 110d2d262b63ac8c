import { decoratorsOf, entriesOf, keyOf, stringOf, type ParsedSource, type swc } from '@sangreal/compiler';
import { viewName } from '@sangreal/views';
import { fullName, type Catalogue } from '../catalogue';
import type { Problems } from '../problems';
import { calleeOf, nodesIn, type Source } from './read-sources';

/** Reports a name that is written out in the source, if `missing` finds fault with it. */
type Verify = (node: swc.Expression | undefined, missing: (name: string) => string | undefined) => void;

/** Checks the names in the application's code that no type covers: beans, layouts, mappings' targets and messages. */
export function checkReferences(sources: readonly Source[], catalogue: Catalogue, problems: Problems): void {
  for (const { parsed } of sources.filter(({ isOwn }) => isOwn)) {
    const { file, module } = parsed;
    const verifier =
      (isWarning: boolean): Verify =>
      (node, missing) => {
        const name = stringOf(node);
        const message = name === undefined ? undefined : missing(name);
        if (node && message) problems.add({ file, line: parsed.lineOf(node), message, isWarning });
      };

    for (const field of nodesIn<swc.ClassProperty>(module, 'ClassProperty')) {
      checkInjection(field, parsed, catalogue, problems);
      if (field.isStatic && keyOf(field.key) === 'layout' && file.endsWith('Controller.ts')) {
        verifier(false)(field.value, (name) => catalogue.missingLayout(name));
      }
    }

    for (const call of nodesIn<swc.CallExpression>(module, 'CallExpression')) {
      verifier(true)(messageCodeOf(call), (code) => catalogue.missingMessage(code));
      if (file.endsWith('UrlMappings.ts')) checkMapping(call.arguments[1]?.expression, catalogue, verifier(false));
    }

    if (file.endsWith('Config.ts')) {
      for (const { key, value } of nodesIn<swc.KeyValueProperty>(module, 'KeyValueProperty')) {
        const layout = keyOf(key) === 'views' ? entriesOf(value).get('defaultLayout') : undefined;
        verifier(false)(layout, (name) => catalogue.missingLayout(name));
      }
    }
  }
}

function checkInjection(
  field: swc.ClassProperty,
  parsed: ParsedSource,
  catalogue: Catalogue,
  problems: Problems,
): void {
  for (const { options } of decoratorsOf(field).filter(({ name }) => name === 'Inject')) {
    const entries = entriesOf(options);
    const given = options?.type === 'ObjectExpression' ? entries.get('name') : options;
    const bean = given ? stringOf(given) : keyOf(field.key);
    const isOptional = entries.has('optional') && parsed.textOf(entries.get('optional')!) !== 'false';

    if (bean === undefined || isOptional) continue;
    problems.error({ file: parsed.file, line: parsed.lineOf(field.key) }, catalogue.missingBean(bean));
  }
}

/** The code of a message that is asked for without a default. */
function messageCodeOf(call: swc.CallExpression): swc.Expression | undefined {
  const [first, , third] = call.arguments.map(({ expression }) => expression);
  const callee = calleeOf(call);

  if (/(^|\.)g\.message$/.test(callee)) {
    return entriesOf(first).has('default') || call.arguments.length > 1 ? undefined : entriesOf(first).get('code');
  }
  return /[mM]essage(s|Source)\.getMessage$/.test(callee) && !entriesOf(third).has('default') ? first : undefined;
}

function checkMapping(options: swc.Expression | undefined, catalogue: Catalogue, verify: Verify): void {
  const entries = entriesOf(options);
  for (const key of ['controller', 'resource', 'resources']) {
    verify(entries.get(key), (name) => catalogue.missingController(name));
  }

  const controller = stringOf(entries.get('controller'));
  const action = entries.get('action');
  for (const each of [action, ...entriesOf(action).values()]) {
    verify(each, (name) => catalogue.missingAction(name, controller === undefined ? [] : [controller]));
  }

  verify(entries.get('mapping'), (name) => catalogue.missingMapping(name));
  verify(entries.get('view'), (name) => catalogue.missingView(fullName(viewName, name, controller), 'view'));
  if (entries.has('redirect')) checkMapping(entries.get('redirect'), catalogue, verify);
}
