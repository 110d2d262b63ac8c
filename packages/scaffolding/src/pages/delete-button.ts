import { currentLocale, type Application, type Class } from '@sangreal/core';
import { countAll, queryTree } from '@sangreal/orm';
import { html, type SafeHtml } from '@sangreal/views';
import { versionField } from '../fields/controls/control';
import type { Screen } from '../fields/screen';
import { classOf, fieldsOf, leavesOf, valueOf, type Field } from '../model/field';
import { idText } from '../model/identity';
import { countMembers } from '../model/members';

/** A button that asks before it deletes. The question is a popover, so it needs no script. */
export async function renderDeleteButton(screen: Screen, bean: object): Promise<SafeHtml> {
  const { g, application, wording } = screen;
  const id = idText(bean, application);
  const dialog = `delete-${classOf(bean).name}-${Buffer.from(id).toString('hex')}`;
  const doomed = await deletedWith(screen, bean);

  const buttons = html`${versionField(screen, bean)}
<button type="button" class="button" popovertarget="${dialog}" popovertargetaction="hide">${wording.text('button.cancel.label')}</button>
<button class="button primary danger">${wording.text('delete.label', wording.classLabel(classOf(bean)))}</button>`;
  const controller = screen.directory.controllerFor(classOf(bean), screen.webRequest?.controllerName);

  return html`<button type="button" class="button danger" popovertarget="${dialog}">${wording.text('button.delete.label')}</button>
<div class="dialog" id="${dialog}" popover role="dialog" aria-labelledby="${dialog}-title">
<h2 id="${dialog}-title">${wording.text('delete.confirm.title', wording.nameOf(bean))}</h2>
${doomed && html`<p>${wording.text('delete.cascade.message', doomed)}</p>`}<p>${wording.text('delete.confirm.message')}</p>
${g.form({ controller, action: 'delete', id, class: 'actions' }, buttons)}
</div>`;
}

/** What an object owns, as in `Songs (12) and Cover (1)`. */
async function deletedWith({ application, wording }: Screen, bean: object): Promise<string> {
  const parts: string[] = [];

  for (const field of leavesOf(fieldsOf(classOf(bean), application))) {
    if (!field.stored?.owned || field.secret) continue;

    const count =
      field.kind === 'toMany' ? await countMembers(bean, field) : Number((await valueOf(bean, field)) !== null);
    if (count > 0) parts.push(field.kind === 'toMany' ? `${wording.label(field)} (${count})` : wording.label(field));
  }

  for (const { name, owner } of undeclaredChildren(bean, application)) {
    const count = await countAll({ from: owner, where: queryTree.equals(name, bean) });
    if (count > 0) parts.push(`${wording.plural(owner)} (${count})`);
  }
  return new Intl.ListFormat(currentLocale()).format(parts);
}

/** The `@BelongsTo` fields that can point at an object whose own class has no property for them. */
function undeclaredChildren(bean: object, application: Application): Field[] {
  const fields = application.artefacts('domain').flatMap(({ value }) => fieldsOf(value, application));
  const children = fields.filter(
    ({ stored, target }) => stored?.belongsTo && !stored.backReference && bean instanceof (target as Class),
  );

  // A count of a parent class includes its subclasses.
  return children.filter(
    ({ name, owner }) => !children.some((other) => other.name === name && owner.prototype instanceof other.owner),
  );
}
