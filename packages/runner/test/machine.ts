// What tests ask of the machine: its programs and its processes.
import { execFileSync, spawnSync } from 'node:child_process';

/** Whether tests that need these programs run. In CI they always do, so a missing program fails there. */
export function canRun(...programs) {
  const missing = programs.filter((names) =>
    names.split('|').every((name) => spawnSync(name, ['--version']).error),
  );
  if (!missing.length || process.env.CI) return true;
  console.warn(`Skipping tests that need ${missing.join(' and ')}.`);
  return false;
}

/** Every process that is not a zombie. */
export function processes() {
  const table = execFileSync('ps', ['-A', '-ww', '-o', 'pid=,ppid=,stat=,args='], { maxBuffer: 1 << 26 });
  return [...String(table).matchAll(/^\s*(\d+)\s+(\d+)\s+([^Z\s]\S*)\s+(.*)$/gm)].map(
    ([, pid, parent, , args]) => ({
      pid: Number(pid),
      parent: Number(parent),
      args,
    }),
  );
}

export function descendants(pid, all = processes()) {
  return all
    .filter(({ parent }) => parent === pid)
    .flatMap((child) => [child, ...descendants(child.pid, all)]);
}

export function killAll(victims) {
  for (const { pid } of victims) {
    try {
      process.kill(pid, 'SIGKILL');
    } catch {
      // It went with an earlier one.
    }
  }
}

/** Those of the given processes that still run. */
export function survivors(earlier) {
  const now = processes();
  return earlier.filter(({ pid, args }) => now.some((each) => each.pid === pid && each.args === args));
}
