import { expect, test } from "vitest";
import { depthAxis, ROW_PX, shortNames, stepCells } from "./layout";

test("uneven depths are to scale where they fit", () => {
  const axis = depthAxis([-3, -1, -0.5, 0], new Set([-3, -1]), 350);
  expect(axis.toScale).toBe(true);
  expect(axis.rows.map((row) => row.topPx)).toEqual([0, 200, 250, 300]);
});

test("without room, untested rows shrink and the axis owns up", () => {
  const axis = depthAxis([-10, -9, -8, -2, -1, -0.5, 0], new Set([-1, -0.5]), 160);
  expect(axis.toScale).toBe(false);
  expect(axis.rows.map((row) => row.heightPx)).toEqual([20, 20, 50, 50, 20]);
  expect(axis.rows[0]).toMatchObject({ depthMm: -10, throughMm: -8 });
});

test("tested rows stay readable however many they are", () => {
  const depthsMm = Array.from({ length: 30 }, (_, index) => index / 10);
  const axis = depthAxis(depthsMm, new Set(depthsMm), 300);
  expect([axis.heightPx, axis.toScale]).toEqual([30 * ROW_PX.compact, true]);
});

test("a step's cell covers neither a skipped step nor its neighbour", () => {
  expect(stepCells([0.5, 1.5, 1.75], 0.5)).toEqual([
    [0.25, 0.75],
    [1.25, 1.625],
    [1.625, 2],
  ]);
});

test("no two side effects share a short name", () => {
  const names = ["dysarthria", "dystonia", "dysarthria", "ζάλη"];
  expect([...shortNames(names).values()]).toEqual(["Dys", "Dy2", "Ζάλ"]);
});
