import { urlMappings } from 'sangreal';

export default urlMappings((map) => {
  map('/login', { controller: 'auth', action: { GET: 'login', POST: 'authenticate' } });
  map('/logout', { controller: 'auth', action: { POST: 'logout' } });
  map('/sign-up', { controller: 'auth', action: { GET: 'signUp', POST: 'register' } });

  map('/forgot-password', { controller: 'password', action: { GET: 'forgot', POST: 'sendLink' } });
  map('/reset-password', { controller: 'password', action: { GET: 'reset', POST: 'saveReset' } });
  map('/change-password', { controller: 'password', action: { GET: 'change', POST: 'saveChange' } });
});
