import { createApplication } from 'sangreal';
import { Song } from '../../app/domain/Song';

const application = createApplication({ root: '.', environment: 'test', bootstrap: false });

beforeAll(() => application.start());
afterAll(() => application.stop());

describe('Song', () => {
  it.each(['title', 'track', 'seconds', 'album'])('requires %s', async (field) => {
    const empty = Song.bind({});

    expect(await empty.save()).toBeNull();
    expect(empty.errors.getFieldError(field)?.code).toBe('nullable');
  });
});
