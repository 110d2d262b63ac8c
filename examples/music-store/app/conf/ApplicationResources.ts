import { defineModules } from 'sangreal/resources';

// A module's files become one bundle, which `build` minifies and fingerprints.
export default defineModules({
  theme: { resources: ['sangreal/style.css', 'css/theme.css'] },
  store: { dependsOn: 'theme', resources: ['css/frame.css', 'css/catalogue.css'] },
});
