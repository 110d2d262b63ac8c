import { camelCase, lineageOf } from '@sangreal/core';
import type { PageRenderer, SafeHtml } from '@sangreal/views';
import { classOf, type Field } from '../model/field';
import type { Screen } from './screen';

/** The control of a field, the label and errors around that control, or a value as it is shown. */
export type TemplateName = 'widget' | 'wrapper' | 'displayWidget';

/** The application's own template for a field, the most specific first; nothing when it has none. */
export function findOverride(screen: Screen, bean: object, field: Field, name: TemplateName): string | undefined {
  const { path, type, target, kind } = field;
  const folders = [
    ...lineageOf(classOf(bean)).map((owner) => `${camelCase(owner.name)}/${path}`),
    ...(target && kind !== 'toMany' ? lineageOf(target).map((ancestor) => camelCase(ancestor.name)) : []),
    // A template for every string must not be handed a password, or a list.
    field.secret ? 'secret' : kind === 'value' ? type : kind,
    ...(kind === 'embedded' ? [] : ['default']),
  ];

  const views = screen.application.beans.get<PageRenderer>('pageRenderer');
  return folders.map((folder) => `/_fields/${folder}/${name}`).find((template) => views.hasTemplate(template));
}

export async function renderOverride(screen: Screen, template: string, model: object): Promise<SafeHtml> {
  return screen.g.render({ template, model });
}
