import { createApplication } from 'sangreal';
import { Album } from '../../app/domain/Album';

const application = createApplication({ root: '.', environment: 'test', bootstrap: false });

beforeAll(() => application.start());
afterAll(() => application.stop());

describe('Album', () => {
  it.each(['title', 'year', 'genre', 'price', 'artist'])('requires %s', async (field) => {
    const empty = Album.bind({});

    expect(await empty.save()).toBeNull();
    expect(empty.errors.getFieldError(field)?.code).toBe('nullable');
  });
});
