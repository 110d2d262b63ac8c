import path from 'node:path';
import type { ArtefactType } from '../artefacts/artefact';
import type { Config, WithEnvironments } from '../config/config';
import type { ConfigSources } from '../config/load-config';
import type { Beans } from '../container/beans';
import { BuiltInPlugin } from '../plugins/plugin';
import type { Application } from './application';

/** What every application has: services, `BootStrap`, logging and the `application` bean. */
export class CorePlugin extends BuiltInPlugin {
  override root = path.resolve(__dirname, '../..');
  override description = 'Services, configuration, logging and messages';

  override artefactTypes: ArtefactType[] = [
    { name: 'service', folder: 'services', suffix: 'Service', scope: 'singleton' },
    { name: 'bootstrap', folder: 'conf', suffix: 'BootStrap' },
  ];

  override defaultConfig: WithEnvironments<Config> = {
    log: { level: 'info', levels: {}, format: 'pretty', listener: undefined },
    beans: {},
    secretKey: undefined,
    environments: {
      test: { log: { level: 'warn' } },
      production: { log: { format: 'json' } },
    },
  };

  override doWithConfig(config: Config, { variables }: ConfigSources): void {
    config.secretKey = variables.SECRET_KEY || config.secretKey;
  }

  override doWithBeans(beans: Beans, application: Application): void {
    beans.value('application', application);
    beans.value('config', application.config);
  }
}
