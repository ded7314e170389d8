import type { Hits } from '@tammar/core';
import { Map } from './built-ins.js';

interface Unit {
  key: string;
  counts: Float64Array;
  /** Its first `size` entries are the counters that are not zero. */
  touched: Uint32Array;
  size: number;
}

/** The coverage counters of one sandbox. Taking them costs what was hit, however much is loaded. */
export class Counters {
  private readonly units = new Map<string, Unit>();
  private dirty: Unit[] = [];

  /** `onDirty` is called at the first hit since `take`. */
  constructor(private readonly onDirty?: () => void) {}

  counter(key: string, size: number): (index: number) => void {
    const unit = this.unit(key, size);
    const { counts, touched } = unit;
    return (index) => {
      if (counts[index]!++ !== 0) return;
      if (unit.size === 0) this.markDirty(unit);
      touched[unit.size++] = index;
    };
  }

  /** The hits since the last call; nothing if there were none. */
  take(): Hits | undefined {
    if (this.dirty.length === 0) return undefined;
    const hits: Hits = {};
    for (const unit of this.dirty) {
      const pairs: number[] = (hits[unit.key] = []);
      for (let at = 0; at < unit.size; at++) {
        const index = unit.touched[at]!;
        pairs[at * 2] = index;
        pairs[at * 2 + 1] = unit.counts[index]!;
        unit.counts[index] = 0;
      }
      unit.size = 0;
    }
    this.dirty = [];
    return hits;
  }

  private unit(key: string, size: number): Unit {
    let unit = this.units.get(key);
    if (!unit) {
      unit = { key, counts: new Float64Array(size), touched: new Uint32Array(size), size: 0 };
      this.units.set(key, unit);
    }
    return unit;
  }

  private markDirty(unit: Unit): void {
    this.dirty[this.dirty.length] = unit;
    if (this.dirty.length === 1) this.onDirty?.();
  }
}
