import { Plugin } from '@sangreal/runtime';

/** The descriptor of the plugin `propertyset`. */
export class PropertySetPlugin extends Plugin {
  override name = 'propertyset';
}
