import path from 'node:path';
import { templateName, viewName } from '@sangreal/views';
import { fullName, type Catalogue } from '../catalogue';
import type { Problems } from '../problems';
import { descendantsOf, type View } from './read-view';
import type { TagUse } from './view-syntax';

const LINKING = /^(g:(link|createLink|form|uploadForm|paginate|sortableColumn|remote(Link|Field)|formRemote)|f:form)$/;
// With one of these, an action need not be the current controller's.
const LEADS_ELSEWHERE = ['controller', 'mapping', 'resource', 'uri', 'url', 'href', 'attrs'];

const META = /<meta\s[^<>]*>/gi;
const attributeIn = (element: string, name: string): string | undefined =>
  new RegExp(`\\s${name}\\s*=\\s*(?:"([^"]*)"|'([^']*)'|([^\\s"'>]+))`, 'i').exec(element)?.slice(1).find(Boolean);

/** Checks the names that one view writes out: of actions, templates, layouts, beans and messages. */
export class ViewReferences {
  private readonly folder: string;

  /** @param controllers those that may be the current one while it renders; with none, any may be */
  constructor(
    private readonly view: View,
    private readonly controllers: readonly string[],
    private readonly catalogue: Catalogue,
  ) {
    this.folder = path.posix.dirname(view.name);
  }

  /** The full name of the view that a tag renders, if it names one. That view may be missing. */
  renderedBy({ label, attributes }: TagUse): string | undefined {
    const included = label === 'include' ? attributes.get('view')?.value : undefined;
    if (included !== undefined) return fullName(viewName, included, this.folder);

    const named = /^g:(render|applyLayout)$/.test(label) ? attributes.get('template')?.value : undefined;
    const template = label.startsWith('tmpl:') ? label.slice('tmpl:'.length) : named;
    if (template === undefined) return undefined;

    const { controllers, views } = this.catalogue;
    const folders = [this.folder, ...(this.controllers.length > 0 ? this.controllers : controllers)];
    const names = folders.map((folder) => fullName(templateName, template, folder));
    return names.find((name) => views.store.has(name)) ?? names[0];
  }

  check(uses: readonly TagUse[], problems: Problems): void {
    for (const use of uses) this.checkUse(use, problems);

    for (const node of descendantsOf(this.view.nodes).filter((each) => each.kind === 'text')) {
      const text = node.text.replace(/<!--[^]*?-->/g, (comment) => comment.replace(/[^\r\n]/g, ' '));

      for (const { 0: element, index } of text.matchAll(META)) {
        if (attributeIn(element, 'name')?.toLowerCase() !== 'layout') continue;

        const line = node.line + text.slice(0, index).split(/\r\n?|\n/).length - 1;
        problems.error({ ...this.view, line }, this.catalogue.missingLayout(attributeIn(element, 'content') ?? ''));
      }
    }
  }

  private checkUse(use: TagUse, problems: Problems): void {
    const { catalogue, view } = this;
    const { label, attributes } = use;

    const verify = (name: string, missing: (value: string) => string | undefined, isWarning = false): void => {
      const { value, line = 1 } = attributes.get(name) ?? {};
      const message = value ? missing(value) : undefined;
      if (message) problems.add({ file: view.file, line, message, isWarning });
    };

    const rendered = this.renderedBy(use);
    if (rendered !== undefined) {
      const line = attributes.get('template')?.line ?? use.line;
      problems.error({ ...view, line }, catalogue.missingView(rendered, label === 'include' ? 'view' : 'template'));
    }

    if (LINKING.test(label)) {
      const controller = attributes.get('controller')?.value;
      const isElsewhere = LEADS_ELSEWHERE.some((name) => attributes.has(name));
      const owners = controller ? [controller] : isElsewhere ? [] : this.controllers;

      verify('controller', (name) => catalogue.missingController(name));
      verify('mapping', (name) => catalogue.missingMapping(name));
      verify('action', (name) => catalogue.missingAction(name, owners));
    }

    // It belongs to whichever form is around it.
    if (label === 'g:actionSubmit') verify('action', (name) => catalogue.missingAction(name, []));
    if (label === 'g:applyLayout') verify('name', (name) => catalogue.missingLayout(name));
    if (label === 'g:set') verify('bean', (name) => catalogue.missingBean(name));

    const hasDefault = use.hasBody || ['default', 'title', 'attrs'].some((name) => attributes.has(name));
    const code = { 'g:message': 'code', 'g:sortableColumn': 'titleKey' }[label];
    if (code && !hasDefault) verify(code, (name) => catalogue.missingMessage(name), true);
  }
}
