const CAPACITY = 1 << 16;
/** Gravity and slow turns of the limb are taken out of the drawn trace, and only there. */
const GRAVITY_TIME_CONSTANT_S = 0.25;
export const GAP_S = 0.15;

type Columns = [Float64Array, Float64Array, Float64Array, Float64Array];

/** The latest samples of one sensor, in a fixed amount of memory. The oldest are shed. */
export class SampleBuffer {
  private readonly columns = [0, 1, 2, 3].map(() => new Float64Array(CAPACITY)) as Columns;
  private readonly slowG = [0, 0, 0];
  private length = 0;

  get lastS(): number {
    return this.columns[0][this.length - 1] ?? Number.NEGATIVE_INFINITY;
  }

  /** `timeS` is (n,) and rising, `accG` is (n, 3). Samples already held are passed over. */
  append(timeS: readonly number[], accG: readonly (readonly number[])[]): void {
    timeS.forEach((time, index) => {
      const elapsedS = time - this.lastS;
      if (elapsedS <= 0) return;
      if (this.length === CAPACITY) this.shedHalf();
      const share = elapsedS > GAP_S ? 1 : 1 - Math.exp(-elapsedS / GRAVITY_TIME_CONSTANT_S);
      this.columns[0][this.length] = time;
      for (let axis = 0; axis < 3; axis++) {
        const value = accG[index]?.[axis] ?? 0;
        const gravity = (this.slowG[axis] ?? 0) * (1 - share) + value * share;
        this.slowG[axis] = gravity;
        (this.columns[axis + 1] as Float64Array)[this.length] = value - gravity;
      }
      this.length++;
    });
  }

  /** Time and the motion along x, y and z in g, as views that the next append may change. */
  since(startS: number): Columns {
    let low = 0;
    let high = this.length;
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((this.columns[0][middle] ?? 0) < startS) low = middle + 1;
      else high = middle;
    }
    return this.columns.map((column) => column.subarray(low, this.length)) as Columns;
  }

  /** The length of the slow part of the signal, which should be 1 g. Null without fresh samples. */
  gravityG(nowS: number): number | null {
    const settled = (this.columns[0][0] ?? nowS) < nowS - 1;
    return settled && nowS - this.lastS < 1 ? Math.hypot(...this.slowG) : null;
  }

  private shedHalf(): void {
    for (const column of this.columns) column.copyWithin(0, CAPACITY / 2);
    this.length = CAPACITY / 2;
  }
}
