import type { Class } from '@sangreal/core';
import { TagLib, type SafeHtml, type TagBody, type Views } from '@sangreal/views';
import { hasRow, Screen } from '../fields/screen';
import { requireBean } from '../fields/selection';
import { listOptions } from '../list/list-options';
import { classOf } from '../model/field';
import { idText } from '../model/identity';
import { renderDeleteButton } from './delete-button';
import { renderNewLinks, renderPages, renderSearch } from './list-parts';
import { renderNavigation } from './navigation';
import { renderForm, renderMessages } from './object-parts';

/** What a scaffolded view needs to know of its controller, and of the object that it shows. */
export interface ScaffoldPage {
  /** `Album`; with a bean, the label of its own class. */
  readonly label: string;
  /** `Albums` */
  readonly plural: string;
  /** The controller's `static layout`, else the conventional one, else `main`. */
  readonly layout: string;
  /** What the bean is called. */
  readonly name: string;
  /** The bean's id as links take it, even if it is a composite one. */
  readonly id: string | undefined;
  /** A search or a filter narrows the list. */
  readonly searching: boolean;
}

/** The parts of scaffolded pages. */
export class ScaffoldPageTagLib extends TagLib {
  static override namespace = 'f';
  static override tags = {
    scaffold: { attributes: ['bean'] },
    navigation: { attributes: [] },
    messages: { attributes: ['bean'] },
    newLinks: { attributes: [] },
    search: { attributes: [] },
    pages: { required: ['total'], attributes: ['total'] },
    form: { required: ['bean', 'action'] },
    deleteButton: { required: ['bean'], attributes: ['bean'] },
  };

  /** Call it as a function, for the labels and the layout of the page. */
  scaffold(attrs: { bean?: object }): ScaffoldPage {
    const screen = new Screen(this.g);
    const { application, wording } = screen;
    const { type } = screen.requireManaged('scaffold');
    const bean = 'bean' in attrs ? requireBean(attrs.bean, 'scaffold') : undefined;
    const list = bean ? undefined : listOptions(type, screen.params, application);

    return {
      label: wording.classLabel(bean ? classOf(bean) : type),
      plural: wording.plural(type),
      layout: layoutOf(screen),
      name: bean ? wording.nameOf(bean) : '',
      id: bean && hasRow(bean) ? idText(bean, application) : undefined,
      searching: list !== undefined && (list.search !== '' || list.filters.length > 0),
    };
  }

  /** Links to the scaffolded controllers, but for those that the bean `scaffoldNavigation` hides. */
  navigation(): SafeHtml | Promise<SafeHtml> {
    return renderNavigation(new Screen(this.g));
  }

  /** `flash.message`, `flash.error`, and the errors of a bean. */
  messages({ bean }: { bean?: object }): SafeHtml {
    return renderMessages(new Screen(this.g), bean);
  }

  /** A link to the form for a new object; one for each subclass. */
  newLinks(): SafeHtml {
    return renderNewLinks(...this.#managed('newLinks'));
  }

  /** The search box and the filters of a list. */
  search(): Promise<SafeHtml> {
    return renderSearch(...this.#managed('search'));
  }

  /** The numbers of the rows that a list shows, and links to its other pages. */
  pages({ total }: { total: number | string }): SafeHtml {
    return renderPages(...this.#managed('pages'), Number(total));
  }

  /** A `g:form` with the bean's id and version, and with the encoding that its controls need. */
  async form(attrs: { bean: object; action: string; [name: string]: unknown }, body: TagBody): Promise<SafeHtml> {
    const { bean, ...attributes } = attrs;
    return renderForm(new Screen(this.g), requireBean(bean, 'form'), attributes, await body());
  }

  /** A button that asks before it deletes the bean. */
  deleteButton({ bean }: { bean: object }): Promise<SafeHtml> {
    return renderDeleteButton(new Screen(this.g), requireBean(bean, 'deleteButton'));
  }

  #managed(tag: string): [Screen, Class] {
    const screen = new Screen(this.g);
    return [screen, screen.requireManaged(tag).type];
  }
}

function layoutOf({ application, webRequest }: Screen): string {
  const { controller, controllerName, actionName } = webRequest ?? {};
  const declared = (controller?.constructor as { layout?: string | false } | undefined)?.layout;
  if (declared !== undefined) return declared || 'none';

  const views = application.beans.get<Views>('viewRenderer');
  const conventional = [`${controllerName}/${actionName}`, `${controllerName}`].find((name) =>
    views.hasView(`/layouts/${name}`),
  );
  return conventional ?? application.config.views.defaultLayout ?? 'main';
}
