import { Filters, type Filter } from 'sangreal';
import { preferencesOf } from '../../src/preferences';

export class PreferencesFilters extends Filters {
  filters: Filter[] = [
    {
      controller: 'album|artist|song',
      action: 'index',
      async before() {
        this.params.max ??= String(await preferencesOf(this.request).get('pageSize'));
      },
    },
  ];
}
