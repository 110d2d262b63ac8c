import type { PageOptions, PageRenderer, Views } from '@sangreal/views';
import { Host } from '../application/host';
import { mustAwait } from '../lifecycle/awaited';
import { atCaller } from '../lifecycle/call-site';
import { checkOptions } from '../lifecycle/check-options';
import { UnitHost } from '../unit/unit-host';

/** Renders the text of a view, such as one tag, in a request with the test's `params`, `session` and `flash`. */
export function applyTemplate(source: string, model: object = {}): Promise<string> {
  return renderPage('applyTemplate', { source, model });
}

/** Renders a view such as `/album/show`, or a template such as `/album/row`. */
export function render(options: ({ view: string } | { template: string }) & PageOptions): Promise<string> {
  return renderPage('render', options);
}

/** Puts text in place of a view such as `/album/show`, or of a template such as `/album/_row`, for this test. */
export function replaceView(name: string, source: string): void {
  atCaller(() =>
    UnitHost.current('replaceView').application.beans.get<Views>('viewRenderer').replaceView(name, source),
  );
}

const OPTIONS = ['view', 'template', 'source', 'model', 'bean', 'collection', 'var', 'layout', 'locale'];

function renderPage(name: string, options: Parameters<PageRenderer['render']>[0]): Promise<string> {
  return mustAwait(name, () => {
    checkOptions(name, options, OPTIONS);
    const host = Host.current(name);
    const { application } = host;

    // A link that names no controller leads to that of the view's folder, or to the one under test.
    const folder = ('view' in options ? options.view : 'template' in options ? options.template : '').split('/').at(-2);
    const controller = folder && application.artefact('controller', folder) ? folder : host.controllerName;

    return host.visitor.within((webRequest) => {
      webRequest.enter(controller, undefined);
      return application.beans.get<PageRenderer>('pageRenderer').render(options);
    });
  });
}
