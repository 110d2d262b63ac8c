import { testFor } from 'sangreal/testing';
import { PreferencesFilters } from '../../app/conf/PreferencesFilters';

describe('PreferencesFilters', () => {
  const subject = testFor(PreferencesFilters);

  async function pageSizeAt(uri: string) {
    await subject.withFilters({ uri }, () => ({ max: subject.filters.params.max }));
    return subject.model.max;
  }

  it('gives a page size to the lists of the catalogue alone', async () => {
    expect([await pageSizeAt('/song'), await pageSizeAt('/post')]).toEqual(['10', undefined]);
  });

  it('leaves a size that the request asks for', async () => {
    subject.params.max = 4;
    expect(await pageSizeAt('/song')).toBe('4');
  });
});
