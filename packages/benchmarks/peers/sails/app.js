require('sails').lift({ hooks: { session: false, grunt: false } }, (error) => {
  if (error) throw error;
});
