module.exports = {
  port: Number(process.env.PORT),
  explicitHost: '127.0.0.1',
  log: { level: 'error' },
  globals: { sails: true, models: true, _: false, async: false },
  views: { layout: 'layouts/layout' },
  blueprints: { actions: false, rest: false, shortcuts: false },
  models: {
    migrate: 'safe',
    schema: true,
    archiveModelIdentity: false,
    attributes: { id: { type: 'number', autoIncrement: true } },
  },
  datastores: {
    default: {
      adapter: 'sails-sqlite',
      url: process.env.DB_FILE,
      pragmas: { journal_mode: 'WAL', synchronous: 'NORMAL' },
    },
  },
};
