import path from 'node:path';
import { BuiltInPlugin } from '@sangreal/core';
import type { Application, ArtefactType, Beans, ChangeEvent, Config, WithEnvironments } from '@sangreal/core';
import type { PublicFiles, SessionCodec } from '@sangreal/web';
import { Codecs } from './codecs/codecs';
import { TagLib } from './libraries/tag-lib';
import { SafeHtml } from './output/safe-html';
import { PageRenderer } from './rendering/page-renderer';
import { Views } from './rendering/views';
import { HTMX_PATH } from './tags/htmx';

/** Views, layouts, tags, tag libraries and codecs. */
export class ViewsPlugin extends BuiltInPlugin {
  override root = path.resolve(__dirname, '..');
  override description = 'Views, layouts, tags and codecs';
  override dependsOn = { validation: '*', web: '*' };
  override watchedResources = ['app/views/**/*.ejs'];
  override defaultConfig: WithEnvironments<Config> = { views: { defaultLayout: undefined, markupPrefixes: [] } };

  override artefactTypes: ArtefactType[] = [
    { name: 'taglib', folder: 'taglib', suffix: 'TagLib', base: TagLib, scope: 'singleton' },
    { name: 'codec', folder: 'utils', suffix: 'Codec', scope: 'singleton' },
  ];

  override doWithBeans(beans: Beans, application: Application): void {
    const codecs = new Codecs(application);
    const views = new Views(application, codecs);

    beans.value('codecs', codecs);
    beans.value('viewRenderer', views);
    beans.value('pageRenderer', new PageRenderer(views));
  }

  override doWithApplicationContext({ beans }: Application): void {
    beans.get<PublicFiles>('publicFiles').add(HTMX_PATH, require.resolve('htmx.org/dist/htmx.min.js'));

    // So that a flash message may hold a link.
    beans.get<SessionCodec>('sessionCodec').addType({
      name: 'SafeHtml',
      test: (value) => value instanceof SafeHtml,
      encode: (value) => (value as SafeHtml).markup,
      decode: (markup) => new SafeHtml(String(markup)),
    });
  }

  override onChange({ application, file, kind }: ChangeEvent): void {
    const views = application.beans.get('viewRenderer');
    if (views instanceof Views) views.store.forgetFile(file, { listChanged: kind !== 'changed' });
  }
}
