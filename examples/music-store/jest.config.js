module.exports = { preset: 'sangreal' };
