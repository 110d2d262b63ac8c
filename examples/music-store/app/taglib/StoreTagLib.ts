import { TagLib } from 'sangreal';
import { preferencesOf } from '../../src/preferences';

export class StoreTagLib extends TagLib {
  static namespace = 'store';

  /** The name of the colour that the visitor chose. */
  accent(): Promise<string> {
    return preferencesOf(this.request).get('accent');
  }
}
