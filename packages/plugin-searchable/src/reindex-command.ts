import { defineScript, didYouMean, type Application, type Script } from '@sangreal/runtime';
import type { SearchableService } from './searchable-service';

export const reindex = defineScript({
  description: 'Builds the search index again',
  arguments: { name: { description: 'one domain class; by default, all that are searchable', optional: true } },
  async run({ args: { name }, withApplication, output, fail }) {
    const work = (application: Application): Promise<number> => {
      const domains = application.artefacts('domain');
      const names = domains.map(({ shortName }) => shortName);
      const chosen = domains.find(({ shortName, logicalName }) => name === shortName || name === logicalName);
      if (name && !chosen) fail(`There is no domain class ${name}. ${didYouMean(name, names) ?? ''}`.trim());

      return application.beans.get<SearchableService>('searchableService').reindex(chosen?.value);
    };

    const count = await withApplication(work, { bootstrap: false });
    output.success(`Indexed ${count} ${count === 1 ? 'object' : 'objects'}.`);
  },
}) as unknown as Script;
