import { Plugin } from 'sangreal';

export interface BlogSettings {
  title: string;
  /** The host's layout that the pages appear in. */
  layout: string;
  pageSize: number;
}

declare module 'sangreal' {
  interface Config {
    blog: BlogSettings;
  }
}

export class BlogPlugin extends Plugin {
  dependsOn = { orm: '*', views: '*' };
  defaultConfig = { blog: { title: 'Blog', layout: 'main', pageSize: 5 } };
  pluginExcludes = ['app/views/{error,notFound}.ejs', 'app/views/layouts/main.ejs'];
}
