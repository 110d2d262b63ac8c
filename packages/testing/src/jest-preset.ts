/** What `preset: 'sangreal'` means in an application's Jest configuration. */
const preset = {
  testMatch: ['<rootDir>/test/**/*.test.ts'],
  modulePathIgnorePatterns: ['<rootDir>/target/'],
  moduleFileExtensions: ['ts', 'js', 'json', 'node'],
  transform: { '\\.ts$': require.resolve('@sangreal/compiler/dist/jest-transformer') },
  testTimeout: 30_000,
};

export = preset;
