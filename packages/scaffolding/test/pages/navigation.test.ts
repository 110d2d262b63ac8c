import { Controller, Domain, WebRequest, type ScaffoldNavigation } from 'sangreal';
import { elementsOf } from '../support/markup';
import { useSite } from '../support/site';

class Album extends Domain {}
class User extends Domain {}

class AlbumController extends Controller {
  static scaffold = true;
}
class UserController extends Controller {
  static scaffold = true;
}

const site = useSite(() => ({ artefacts: { domain: [Album, User], controller: [AlbumController, UserController] } }));

it('lists for each visitor only the controllers that every filter lets through', async () => {
  const listed = async (role: string) => elementsOf(await site.page('/album', { role }), 'li').map(({ text }) => text);
  const role = () => WebRequest.current().request.getHeader('role');
  expect(await listed('guest')).toEqual(['Albums', 'Users']);

  const navigation = site.application.beans.get<ScaffoldNavigation>('scaffoldNavigation');
  navigation.addFilter(async (controller) => controller !== 'user' || role() === 'admin');
  navigation.addFilter(() => role() !== 'banned');

  expect([await listed('admin'), await listed('guest'), await listed('banned')]).toEqual([
    ['Albums', 'Users'],
    ['Albums'],
    [],
  ]);
});
