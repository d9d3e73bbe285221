import { expect, test } from "vitest";
import { formatChange, formatDecade, formatValue } from "./format";

test("a value keeps three digits at any size", () => {
  const values = [0.0000123456, 0.09996, 5, 2345.6, null];
  expect(values.map(formatValue)).toEqual(["0.0000123", "0.100", "5.00", "2350", "–"]);
});

test("a change never rounds to the whole of the tremor", () => {
  expect([-99.96, -99.6, -50, 0.1, 20, 1900].map(formatChange)).toEqual([
    "> 99.9 % less",
    "−99.6 %",
    "−50 %",
    "0 %",
    "+20 %",
    "× 20.0",
  ]);
});

test("small decades are written as powers", () => {
  expect([-12, -2, 0, 3].map(formatDecade)).toEqual(["10⁻¹²", "0.01", "1", "1000"]);
});
