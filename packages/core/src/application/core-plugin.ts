import path from 'node:path';
import type { ArtefactType } from '../artefacts/artefact';
import type { Config, WithEnvironments } from '../config/config';
import type { ConfigSources } from '../config/load-config';
import type { Beans } from '../container/beans';
import { DEFAULT_LOG_SETTINGS } from '../logging/logger';
import { checkI18nSettings, DEFAULT_I18N } from '../messages/locale';
import { MessageSource } from '../messages/message-source';
import { BuiltInPlugin, type ChangeEvent } from '../plugins/plugin';
import type { Application } from './application';

/** What every application has: services, `BootStrap`, logging and the `application` bean. */
export class CorePlugin extends BuiltInPlugin {
  override root = path.resolve(__dirname, '../..');
  override description = 'Services, configuration, logging and messages';
  override watchedResources = ['app/i18n/**/*.properties'];

  override artefactTypes: ArtefactType[] = [
    { name: 'service', folder: 'services', suffix: 'Service', scope: 'singleton' },
    { name: 'bootstrap', folder: 'conf', suffix: 'BootStrap' },
  ];

  override defaultConfig: WithEnvironments<Config> = {
    log: DEFAULT_LOG_SETTINGS,
    i18n: { ...DEFAULT_I18N },
    beans: {},
    secretKey: undefined,
    configLocations: [],
    environments: {
      test: { log: { level: 'warn' } },
      production: { log: { format: 'json' } },
    },
  };

  override openSettings = ['beans', 'log.levels'];

  override doWithConfig(config: Config, { variables }: ConfigSources): void {
    config.secretKey = variables.SECRET_KEY || config.secretKey;
  }

  override doWithBeans(beans: Beans, application: Application): void {
    application.config.i18n = checkI18nSettings(application.config.i18n);

    beans.value('application', application);
    beans.value('config', application.config);
    beans.value('messageSource', new MessageSource(() => application.folders('app/i18n'), application.config.i18n));
  }

  override onChange({ application }: ChangeEvent): void {
    application.beans.get<MessageSource>('messageSource').clearCache();
  }
}
