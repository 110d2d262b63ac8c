module.exports = {
  attributes: {
    version: { type: 'number', defaultsTo: 1 },
    name: { type: 'string', required: true },
  },
};
