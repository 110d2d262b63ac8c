import { createApplication } from 'sangreal';
import { Artist } from '../../app/domain/Artist';

const application = createApplication({ root: '.', environment: 'test', bootstrap: false });

beforeAll(() => application.start());
afterAll(() => application.stop());

describe('Artist', () => {
  it.each(['name'])('requires %s', async (field) => {
    const empty = Artist.bind({});

    expect(await empty.save()).toBeNull();
    expect(empty.errors.getFieldError(field)?.code).toBe('nullable');
  });
});
