import path from 'node:path';
import {
  BuiltInPlugin,
  type Application,
  type ArtefactType,
  type Beans,
  type ChangeEvent,
  type Config,
  type ConfigSources,
} from '@sangreal/core';
import { Controller } from './controllers/controller';
import { ControllerRegistry } from './controllers/controller-registry';
import { WebRuntime } from './dispatch/web-runtime';
import { Filters } from './filters/filters';
import { LinkGenerator } from './links/link-generator';
import { MappingTable } from './mappings/mapping-table';
import { Health } from './server/health';
import { PublicFiles } from './server/public-files';
import { WebServer } from './server/web-server';
import { addWebScopes } from './sessions/bean-scopes';
import { MemorySessionStore } from './sessions/memory-session-store';
import { SessionCodec } from './sessions/session-codec';
import { checkSettings, DEFAULT_SETTINGS, toPort } from './settings';

/** Gives an application its controllers, filters, URL mappings, sessions and HTTP server. */
export class WebPlugin extends BuiltInPlugin {
  override root = path.resolve(__dirname, '..');
  override description = 'Controllers, URL mappings, filters and sessions';
  override dependsOn = { validation: '*' };
  // Shutdown runs in reverse, so requests in flight finish before the database closes.
  override loadAfter = ['orm'];
  override watchedResources = ['app/controllers/**/*'];
  override defaultConfig = DEFAULT_SETTINGS;
  override openSettings = ['http.formats', 'http.securityHeaders', 'server.trustProxy', 'session.cookie.secure'];

  override artefactTypes: ArtefactType[] = [
    {
      name: 'controller',
      folder: 'controllers',
      suffix: 'Controller',
      base: Controller,
      scope: 'prototype',
      reloadsInPlace: true,
    },
    { name: 'filters', folder: 'conf', suffix: 'Filters', base: Filters, scope: 'singleton' },
    { name: 'urlMappings', folder: 'conf', suffix: 'UrlMappings', defaultExport: true },
  ];

  override doWithConfig({ server }: Config, { variables: { HOST, PORT } }: ConfigSources): void {
    if (HOST) server.host = HOST;
    if (PORT) server.port = toPort(PORT, 'The variable PORT');
  }

  override doWithBeans(beans: Beans, application: Application): void {
    const { config } = application;
    checkSettings(config);

    const runtime = new WebRuntime(application);
    beans.value('webRuntime', runtime);
    beans.value('controllerRegistry', new ControllerRegistry(application));
    beans.value('sessionCodec', new SessionCodec());
    beans.value('publicFiles', new PublicFiles(application));
    beans.value('health', new Health(application));
    beans.value('webServer', new WebServer(application));

    beans.factory('urlMappings', () => new MappingTable(application, runtime.formats, runtime.controllers));
    beans.factory('linkGenerator', () => {
      return new LinkGenerator(runtime.mappings.mappings, runtime.formats, runtime.controllers, config.server);
    });
    beans.factory('sessionStore', () => {
      return application.retain('web.sessions', () => new MemorySessionStore(config.session.memory));
    });

    addWebScopes(beans);
    beans.addProcessor((bean) => bean instanceof Controller || runtime.knownBeans.add(bean));
  }

  /** Builds every table once, so that a mistake stops the boot and not a request. */
  override doWithApplicationContext(application: Application): void {
    const runtime = application.beans.get<WebRuntime>('webRuntime');

    for (const { logicalName } of application.artefacts('controller')) runtime.controllers.actionNames(logicalName);
    void [runtime.links, runtime.filters];
  }

  override onChange({ application }: ChangeEvent): void {
    application.beans.get<ControllerRegistry>('controllerRegistry').clearCache();
  }

  override async onShutdown(application: Application): Promise<void> {
    if (application.beans.has('webServer')) await application.beans.get<WebServer>('webServer').close();
  }
}
