import type { PlannedSpec, RunPlan } from '@tammar/core';
import { PAGE } from '../sandbox/protocol.js';

/** Milliseconds: a guess for a spec file that has never run, and what loading any one costs. */
const UNKNOWN_COST = 30;
const LOAD_COST = 3;
/** Another sandbox must start, and load the shared modules again, so it needs this much work to pay. */
const WORK_PER_WORKER = 1000;
const MOST_WORKERS = 8;

function costOf(spec: PlannedSpec): number {
  return LOAD_COST + (spec.cost ?? UNKNOWN_COST);
}

/** Splits a plan into one share for each sandbox, about equal in cost, each in the plan's order. */
export function divide(plan: Pick<RunPlan, 'specs' | 'workers'>, cores: number): PlannedSpec[][] {
  const files = plan.specs.filter(({ path }) => path !== PAGE);
  const work = files.reduce((sum, spec) => sum + costOf(spec), 0);
  const wanted = plan.workers ?? Math.min(Math.floor(work / WORK_PER_WORKER), cores, MOST_WORKERS);
  const shares = Array.from({ length: Math.max(1, Math.min(wanted, files.length)) }, () => ({
    cost: 0,
    specs: [] as PlannedSpec[],
  }));

  const homes = new Map<PlannedSpec, (typeof shares)[number]>();
  for (const spec of files.toSorted((a, b) => costOf(b) - costOf(a))) {
    const lightest = shares.reduce((best, share) => (share.cost < best.cost ? share : best));
    lightest.cost += costOf(spec);
    homes.set(spec, lightest);
  }
  for (const spec of plan.specs) (homes.get(spec) ?? shares[0]!).specs.push(spec);
  return shares.map(({ specs }) => specs).filter((specs) => specs.length > 0);
}
