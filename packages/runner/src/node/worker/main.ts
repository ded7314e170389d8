// A worker process: loads the framework, waits for its one job, runs it and exits.
import { join } from 'node:path';
import { InnerSandbox } from '../../sandbox/sandbox.js';
import { type Assignment, LOADER_GLOBAL, PIPES, type Preparation } from '../messages.js';
import { fileOf, isTooling, SETUP_FILE } from '../places.js';
import { Channel } from './channel.js';
import { CommonJs } from './commonjs.js';
import { Evaluations } from './evaluations.js';
import { watchFileReads } from './file-reads.js';
import { Imports, warmImports } from './imports.js';
import { captureProcess, exit } from './process-events.js';
import { hookRequire } from './require-hooks.js';
import { Scope } from './scope.js';

const channel = new Channel(PIPES.main);
const preparation = channel.receive<Preparation>();
const { projectDir, baseDir } = preparation;

/** The config's functions run as a module in the project's folder, which gives them `require` and `import()`. */
function evaluate(expression: string): unknown {
  const module = new CommonJs(SETUP_FILE);
  module.filename = join(projectDir, SETUP_FILE);
  module.paths = CommonJs._nodeModulePaths(projectDir);
  module._compile(`module.exports = (${expression}\n);`, module.filename, 'commonjs');
  return module.exports;
}

function prepare({ settings, framework, expectImports }: Preparation): InnerSandbox {
  const sandbox = new InnerSandbox({
    settings,
    library: require(framework.dir),
    send: (events) => channel.tell({ type: 'events', events }),
    isOurs: (url) => isTooling(fileOf(url), framework.dir),
    evaluate,
    api: { localProjectDir: join(projectDir, '/'), projectCacheDir: baseDir },
  });
  captureProcess(sandbox);
  if (expectImports) warmImports();
  return sandbox;
}

async function run(
  sandbox: InnerSandbox,
  { job, scripts, workerId, outliers, specs }: Assignment,
): Promise<void> {
  const { runtime } = sandbox;
  const folders = { projectDir, baseDir };
  const framework = { ...preparation.framework, main: require.resolve(preparation.framework.dir) };
  const scope = new Scope(folders, outliers);
  const evaluations = new Evaluations(runtime, scope, new Set(specs));
  const imports = new Imports(channel, scope, { folders, outliers, framework });
  const requireFile = (file: string): unknown => CommonJs._load(file, undefined);

  Object.defineProperty(globalThis, LOADER_GLOBAL, {
    value: {
      enter: (url: string) => evaluations.enterEsModule(fileOf(url)),
      leave: (url: string) => evaluations.leaveEsModule(fileOf(url)),
      require: requireFile,
    },
  });
  hookRequire({ channel, scope, evaluations, imports, runtime, framework });
  watchFileReads(channel, scope, evaluations);
  sandbox.api.workerId = workerId;

  async function loadScripts(): Promise<void> {
    for (const { file, path, spec, isModule } of scripts) {
      const load = (): unknown => {
        runtime.use(path);
        return isModule ? imports.import(file) : void requireFile(file);
      };
      await sandbox.load(spec, load, path);
    }
  }
  await sandbox.run(job, loadScripts, { setupFirst: true });
}

function main(): void {
  // A test's own child processes inherit these.
  process.execArgv = process.execArgv.filter((flag) => !flag.startsWith('--inspect'));
  let sandbox: InnerSandbox;
  try {
    sandbox = prepare(preparation);
  } catch (error) {
    const { name, dir } = preparation.framework;
    const message = `${name} in ${dir} cannot be set up in node ${process.version}: ${(error as Error).message}`;
    return channel.tell({
      type: 'failed',
      message: `${message}\nCheck its version and testFrameworkOptions.`,
    });
  }
  channel.tell({ type: 'ready' });
  void run(sandbox, channel.receive<Assignment>()).then(() => exit(0));
}

main();
