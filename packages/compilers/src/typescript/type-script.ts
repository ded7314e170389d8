import { resolve } from 'node:path';
import { CompileError } from '../compile-error.js';
import { defineCompiler } from '../compiler.js';
import type { Compiler, CompilerOptions } from '../compiler.js';
import { optionsForFile } from './file-options.js';
import { loadTranspiler } from './transpiler.js';
import type { Transpiler } from './transpiler.js';
import { createTsconfigReader } from './tsconfig.js';
import type { Tsconfig } from './tsconfig.js';

/** TypeScript's `compilerOptions`, which win over tsconfig.json. An enum is a number, or a name in any case. */
export interface TypeScriptOptions extends CompilerOptions {
  /** The `typescript` to use in place of the project's. */
  typescript?: unknown;
  [option: string]: unknown;
}

const DECLARATIONS = /\.d\.(?:[cm]?ts|[^./\\]+\.ts)$/i;

/** Compiles each file by itself, and checks no types. */
export function typeScriptCompiler(
  projectDir: string,
  { typescript, noRename, ...given }: TypeScriptOptions,
): Compiler {
  let transpiler: Transpiler | undefined;
  let tsconfigFor: ((file: string) => Tsconfig) | undefined;

  return defineCompiler(({ path, content }) => {
    if (DECLARATIONS.test(path)) return { code: '', configFiles: [] };
    transpiler ??= loadTranspiler(projectDir, typescript);
    tsconfigFor ??= createTsconfigReader(transpiler);

    const file = resolve(projectDir, path);
    const { compilerOptions, files: configFiles } = tsconfigFor(file);
    try {
      const { code, map } = transpiler.transpile(
        content,
        file,
        optionsForFile(file, { ...compilerOptions, ...given }),
      );
      return { code: code.replace(/\/\/# sourceMappingURL=.*\s*$/, ''), map, configFiles };
    } catch (error) {
      throw error instanceof CompileError ? Object.assign(error, { configFiles }) : error;
    }
  }, noRename);
}
