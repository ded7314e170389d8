export function median(samples) {
  const sorted = samples.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** Samples by workload, runner and figure. */
export function createResults() {
  const samples = new Map();
  const get = (workload, runner, figure) => samples.get(`${workload.name} ${runner} ${figure}`) ?? [];
  return {
    samples: get,
    /** NaN for a figure that was not measured. */
    median: (...key) => median(get(...key)),
    add(workload, runner, figure, value) {
      samples.set(`${workload.name} ${runner} ${figure}`, [...get(workload, runner, figure), value]);
    },
  };
}
