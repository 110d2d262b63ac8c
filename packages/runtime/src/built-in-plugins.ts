import type { PluginSource } from '@sangreal/core';
import { OrmPlugin } from '@sangreal/orm';
import { ScaffoldingPlugin } from '@sangreal/scaffolding';
import { ValidationPlugin } from '@sangreal/validation';
import { ViewsPlugin } from '@sangreal/views';
import { WebPlugin } from '@sangreal/web';
import { StoresPlugin } from './stores/plugin';

/** The parts of the framework that every application has. */
export const BUILT_IN_PLUGINS: readonly PluginSource[] = [
  ValidationPlugin,
  OrmPlugin,
  WebPlugin,
  ViewsPlugin,
  ScaffoldingPlugin,
  StoresPlugin,
];
