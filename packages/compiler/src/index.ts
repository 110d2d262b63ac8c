export { compile, type Compiled, type CompileOptions } from './compile';
export { CompileError } from './compile-error';
export { createTransformer } from './jest-transformer';
export { ModuleLoader } from './loader/module-loader';
