import { createApplication } from 'sangreal';

const application = createApplication({ root: '.', environment: 'test', bootstrap: false });
let url: string;

beforeAll(async () => {
  await application.start();
  ({ url } = await application.beans
    .get<{ listen(at: object): Promise<{ url: string }> }>('webServer')
    .listen({ port: 0 }));
});
afterAll(() => application.stop());

describe('AlbumController', () => {
  it('shows a form for a new one', async () => {
    const response = await fetch(`${url}/album/create`);

    expect(response.status).toBe(200);
    expect(await response.text()).toContain('<form');
  });
});
