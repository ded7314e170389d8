import { babelCompiler } from './babel.js';
import type { BabelOptions } from './babel.js';
import { coffeeScriptCompiler } from './coffee-script.js';
import type { CoffeeScriptOptions } from './coffee-script.js';
import type { Compiler } from './compiler.js';
import { typeScriptCompiler } from './typescript/type-script.js';
import type { TypeScriptOptions } from './typescript/type-script.js';

export { CompileError } from './compile-error.js';
export type { Compiled, Compiler, CompilerInput } from './compiler.js';
export type { BabelOptions, CoffeeScriptOptions, TypeScriptOptions };

export interface Compilers {
  babel(options?: BabelOptions): Compiler;
  typeScript(options?: TypeScriptOptions): Compiler;
  coffeeScript(options?: CoffeeScriptOptions): Compiler;
}

/** Compilers that take their tools, their config files and relative paths from a project's folder. */
export function createCompilers(projectDir: string): Compilers {
  return {
    babel: (options) => babelCompiler(projectDir, options ?? {}),
    typeScript: (options) => typeScriptCompiler(projectDir, options ?? {}),
    coffeeScript: (options) => coffeeScriptCompiler(projectDir, options ?? {}),
  };
}

export const babel: Compilers['babel'] = (options) => createCompilers(process.cwd()).babel(options);
export const typeScript: Compilers['typeScript'] = (options) =>
  createCompilers(process.cwd()).typeScript(options);
export const coffeeScript: Compilers['coffeeScript'] = (options) =>
  createCompilers(process.cwd()).coffeeScript(options);
