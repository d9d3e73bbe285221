import { expect, test } from "vitest";
import { CaseClock } from "./clock";

test("a late message does not set the clock back", () => {
  const clock = new CaseClock();
  clock.read(100, 1000);
  expect(clock.read(100.1, 1900)).toBeCloseTo(0.8);
  expect(clock.nowS(3000)).toBeCloseTo(102);
});

test("time that a tablet slept through is counted", () => {
  const clock = new CaseClock();
  clock.read(100, 1000);
  clock.hide(50_000, 2000);
  clock.show(110_000, 3000);
  expect(clock.nowS(3000)).toBeCloseTo(161);
});
