import type { Schema } from "../api/client";

type Results = Schema<"Results">;
type Changes = Pick<Schema<"ChangedResultsMessage">, "results" | "test_ids" | "replaced_test_ids">;

/** The whole results again. Null if a test is missing, so that none is ever silently left out. */
export function withChanges(before: Results, changes: Changes): Results | null {
  const { results, test_ids, replaced_test_ids } = changes;
  const all = [before, results].flatMap((part) => [...part.tests, ...part.replaced_tests]);
  const byId = new Map(all.map((test) => [test.id, test]));
  if (![...test_ids, ...replaced_test_ids].every((id) => byId.has(id))) return null;
  const named = (ids: string[]) => ids.flatMap((id) => byId.get(id) ?? []);
  return { ...results, tests: named(test_ids), replaced_tests: named(replaced_test_ids) };
}
