// A test may start an application or a command by itself, which must not get the development database.
process.env.SANGREAL_ENV = 'test';
