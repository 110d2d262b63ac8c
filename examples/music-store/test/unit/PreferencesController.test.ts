import { testFor } from 'sangreal/testing';
import { PreferencesController } from '../../app/controllers/PreferencesController';

describe('PreferencesController', () => {
  const subject = testFor(PreferencesController);
  const { call, request, response } = subject;

  it('starts with the defaults, and sets no cookie', async () => {
    await call('index');

    expect(subject.model.form).toMatchObject({ accent: 'violet', pageSize: 10 });
    expect(response).not.toHaveHeader('Set-Cookie');
  });

  it('remembers what a visitor saves', async () => {
    request.method = 'POST';
    await call('save', { accent: 'teal', pageSize: 3 });
    expect(response).toRedirectTo('/preferences/index');

    subject.reset();
    await call('index');
    expect(subject.model.form).toMatchObject({ accent: 'teal', pageSize: 3 });
  });

  it('shows the form again for an unknown colour', async () => {
    request.method = 'POST';
    await call('save', { accent: 'pink', pageSize: 3 });

    expect(response).toHaveStatus(422);
    expect(subject.model.form).toFailConstraint('accent', 'inList');
  });
});
