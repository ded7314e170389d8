// Reads /proc, so the benchmark runs on Linux only.
import fs from 'node:fs';

const TICKS_PER_SECOND = 100;

function readProc(pid, file) {
  try {
    return fs.readFileSync(`/proc/${pid}/${file}`, 'utf8');
  } catch {
    return ''; // The process has just ended.
  }
}

/** The fields of `stat` from the third on; the second, the name, may hold spaces. */
const statOf = (pid) => readProc(pid, 'stat').split(') ').at(-1).split(' ').map(Number);

export function treeOf(root) {
  const processes = fs
    .readdirSync('/proc')
    .filter((name) => /^\d+$/.test(name))
    .map((name) => ({ pid: Number(name), parent: statOf(name)[1] }));
  const tree = new Set([root]);
  for (const member of tree) {
    for (const { pid, parent } of processes) if (parent === member) tree.add(pid);
  }
  return [...tree];
}

const sum = (values) => values.reduce((total, value) => total + value, 0);

/** Proportional set size, which counts a page that several processes share once. */
export const megabytesOf = (root) =>
  sum(treeOf(root).map((pid) => Number(/^Pss:\s+(\d+)/m.exec(readProc(pid, 'smaps_rollup'))?.[1] ?? 0))) /
  1024;

/** User and system time, with that of children that have ended. */
export const cpuSecondsOf = (root) =>
  sum(treeOf(root).flatMap((pid) => statOf(pid).slice(11, 15))) / TICKS_PER_SECOND;
