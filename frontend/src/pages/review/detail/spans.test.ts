import { expect, test } from "vitest";
import { entriesSpan, moved, within } from "./spans";

const whole = { startS: 100, endS: 140 };

test("zooming and panning stay inside the test", () => {
  expect(within(moved(whole, 0.5), whole)).toEqual({ startS: 110, endS: 130 });
  expect(within(moved(whole, 0.5, 2), whole)).toEqual({ startS: 120, endS: 140 });
  expect(within(moved(whole, 4), whole)).toEqual(whole);
  expect(within({ startS: 110, endS: 110 }, whole)).toEqual({ startS: 109.75, endS: 110.25 });
});

test("a test that nobody ended is shown from its start", () => {
  const hours = { startS: 100, endS: 9000 };
  expect(within(hours, hours)).toEqual({ startS: 100, endS: 700 });
});

test("a test's entries take in its position and a late rating, but not a repeat", () => {
  const [first, repeat] = [
    { start_s: 12, end_s: 30 },
    { start_s: 40, end_s: 60 },
  ];
  const log = [{ id: "a", kind: "position" as const, time_s: 10 }];
  expect(entriesSpan(first, [first, repeat], log)).toEqual({ startS: 10, endS: 40 - 1e-6 });
  expect(entriesSpan(repeat, [first, repeat], log)).toEqual({ startS: 40, endS: Infinity });
});
