import { expect, test } from "vitest";
import type { Schema } from "../api/client";
import { withChanges } from "./results";

const results = (tests: object[], replaced_tests: object[] = []) =>
  ({ tests, replaced_tests }) as Schema<"Results">;
const [first, second] = [
  { id: "a", aq_ma: 1 },
  { id: "b", aq_ma: 2 },
];

test("a changed test replaces the old one, and the others stay", () => {
  const changed = { id: "b", aq_ma: null };
  const changes = { results: results([changed]), test_ids: ["a", "b"], replaced_test_ids: [] };
  expect(withChanges(results([first, second]), changes)).toEqual(results([first, changed]));
});

test("an undone test goes, and a repeated one moves to the replaced", () => {
  const changes = { results: results([]), test_ids: [], replaced_test_ids: ["a"] };
  expect(withChanges(results([first, second]), changes)).toEqual(results([], [first]));
});

test("a test that was never sent gives no results at all", () => {
  const changes = { results: results([]), test_ids: ["a", "b"], replaced_test_ids: [] };
  expect(withChanges(results([first]), changes)).toBeNull();
});
