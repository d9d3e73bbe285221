/** Round values from `low` to `high`, `most` steps at most, none finer than `finest`. */
export function ticksBetween(low: number, high: number, most: number, finest = 0): number[] {
  const rough = Math.max((high - low) / Math.max(1, most), finest);
  if (!(rough > 0)) return [low];
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= rough * 0.999999) ?? 10);
  const first = Math.ceil(low / step - 1e-9);
  const length = Math.floor(high / step + 1e-9) - first + 1;
  return Array.from({ length }, (_, index) => Number(((first + index) * step).toPrecision(12)) + 0);
}
