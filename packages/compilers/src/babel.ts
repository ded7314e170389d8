import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { CompileError } from './compile-error.js';
import { defineCompiler } from './compiler.js';
import type { Compiler, CompilerOptions, ToolOutput } from './compiler.js';
import { loadTool } from './load-tool.js';

/** Babel's own options, which win over its config files. */
export interface BabelOptions extends CompilerOptions {
  /** The `@babel/core` to use in place of the project's. */
  babel?: unknown;
  [option: string]: unknown;
}

interface Babel {
  version?: string;
  loadPartialConfigSync(
    options: object,
  ): { options: object; files?: Set<string>; fileHandling?: string } | null;
  transformSync(code: string, options: object): { code?: string | null; map?: unknown } | null;
}

export function babelCompiler(
  projectDir: string,
  { babel: given, noRename, ...options }: BabelOptions,
): Compiler {
  let babel: Babel | undefined;
  return defineCompiler(({ path, content }) => {
    babel ??= checkVersion((given as Babel | undefined) ?? loadTool(projectDir, '@babel/core'));
    return transform(babel, content, projectDir, {
      cwd: projectDir,
      // No bundler follows, so preset-env is to turn modules into CommonJS. Babel 8 has to be told.
      caller: { name: '@tammar/compilers', supportsStaticESM: false, supportsDynamicImport: false },
      ...options,
      filename: resolve(projectDir, path),
      sourceMaps: true,
      // Positions are reported in the file at hand, even if that was built from another.
      inputSourceMap: false,
      highlightCode: false,
    });
  }, noRename);
}

function checkVersion(babel: Babel): Babel {
  if (typeof babel.loadPartialConfigSync === 'function') return babel;
  throw new CompileError(
    `Babel ${babel.version ?? 'of this version'} is too old. Install a current one with: npm install --save-dev @babel/core`,
  );
}

function transform(babel: Babel, content: string, projectDir: string, options: object): ToolOutput {
  let configFiles: string[] = [];
  try {
    const config = babel.loadPartialConfigSync({ ...options, showIgnoredFiles: true });
    configFiles = [...(config?.files ?? []), ...[join(projectDir, '.browserslistrc')].filter(existsSync)];
    const result =
      config && config.fileHandling !== 'ignored' ? babel.transformSync(content, config.options) : null;
    return { code: result?.code ?? content, map: result?.map, configFiles };
  } catch (error) {
    throw Object.assign(toCompileError(error as Error), { configFiles });
  }
}

/** Babel's message for a syntax error repeats the path and the position, and ends with a code frame. */
function toCompileError({ message, loc }: Error & { loc?: { line: number; column: number } }): CompileError {
  if (!loc) return new CompileError(message);
  const cause = /^.+?: (.*?) \(\d+:\d+\)/s.exec(message)?.[1] ?? message;
  const advice = /^Add @babel\/.*/m.exec(message)?.[0];
  return new CompileError(advice ? `${cause}. ${advice}` : cause, { line: loc.line, column: loc.column + 1 });
}
