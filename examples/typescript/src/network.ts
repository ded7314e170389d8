export interface Leg {
  to: string;
  minutes: number;
}

/** Ferry harbours, and the crossings between them. */
export class Network {
  private readonly legs = new Map<string, Leg[]>();

  connect(a: string, b: string, minutes: number): this {
    this.legs.set(a, [...(this.legs.get(a) ?? []), { to: b, minutes }]);
    this.legs.set(b, [...(this.legs.get(b) ?? []), { to: a, minutes }]);
    return this;
  }

  from(harbour: string): Leg[] {
    const legs = this.legs.get(harbour);
    if (!legs) {
      throw new Error(`No ferry calls at ${harbour}.`);
    }
    return legs;
  }
}
