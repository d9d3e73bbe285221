/** Lets the estimate follow a device whose own clock runs fast. */
const DRIFT_PER_READING_S = 0.0002;

/** The case's sample clock as this device can tell it, also while the link is down. */
export class CaseClock {
  private offsetS: number | null = null;
  private hiddenAt: { wallMs: number; steadyMs: number } | null = null;

  /**
   * Takes the time that a message carried, and returns how many seconds late it came. A message
   * can be late but never early, so the largest offset is the truest.
   */
  read(nowS: number, steadyMs = performance.now()): number {
    const offsetS = nowS - steadyMs / 1000;
    this.offsetS = Math.max(offsetS, (this.offsetS ?? offsetS) - DRIFT_PER_READING_S);
    if (this.hiddenAt) this.hide();
    return this.offsetS - offsetS;
  }

  reset(): void {
    this.offsetS = null;
  }

  nowS(steadyMs = performance.now()): number | null {
    return this.offsetS === null ? null : this.offsetS + steadyMs / 1000;
  }

  hide(wallMs = Date.now(), steadyMs = performance.now()): void {
    this.hiddenAt = { wallMs, steadyMs };
  }

  /** The steady clock may stop while a tablet sleeps; only the wall clock knows for how long. */
  show(wallMs = Date.now(), steadyMs = performance.now()): void {
    if (!this.hiddenAt) return;
    const sleptS = (wallMs - this.hiddenAt.wallMs - (steadyMs - this.hiddenAt.steadyMs)) / 1000;
    if (sleptS > 0.5 && this.offsetS !== null) this.offsetS += sleptS;
    this.hiddenAt = null;
  }
}
