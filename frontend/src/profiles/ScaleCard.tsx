import { X } from "lucide-preact";
import { CATEGORY_WORDS, type Category } from "../lib/words";
import { Button } from "../ui/Button";
import { SelectField } from "../ui/Field";
import { Card } from "../ui/Layout";
import { CATEGORIES, categoryIn, emptyTable, type Table, tidied, withCategory } from "./draft";
import { Fault, Setting, Settings, useForm } from "./form";

function CategoryTables() {
  const { draft, set, about } = useForm();
  const { levels, tables, kind } = tidied(draft).scale;
  const all = draft.scale.tables;
  const faulty = about("scale.tables");

  function choose({ baseline }: Table, level: string, category: Category | "") {
    const index = all.findIndex((table) => table.baseline === baseline);
    const changed = withCategory(all[index] ?? emptyTable(baseline), level, category);
    set("scale.tables", index < 0 ? [...all, changed] : all.with(index, changed));
  }
  function add(baseline: string) {
    const E = levels.slice(0, levels.indexOf(baseline) + 1);
    set("scale.tables", [...all, { ...emptyTable(baseline), A: levels.slice(-1), E }]);
  }
  const remove = ({ baseline }: Table) =>
    set(
      "scale.tables",
      all.filter((table) => table.baseline !== baseline),
    );
  const unlisted = levels
    .slice(0, -1)
    .filter((level) => !tables.some(({ baseline }) => baseline === level));

  return (
    <div class="stack category-tables">
      {tables.length > 0 && (
        <div class="scrolls">
          <table>
            <thead>
              <tr>
                <th>Level</th>
                {tables.map((table) => (
                  <th key={table.baseline}>
                    {table.baseline === null ? "Category" : `Baseline ${table.baseline}`}
                    {table.baseline !== null && (
                      <Button
                        variant="quiet"
                        aria-label={`Remove the table for baseline ${table.baseline}`}
                        onClick={() => remove(table)}
                      >
                        <X size={14} />
                      </Button>
                    )}
                  </th>
                ))}
              </tr>
            </thead>
            <tbody>
              {[...new Set(levels)].map((level) => (
                <tr key={level}>
                  <th scope="row">{level}</th>
                  {tables.map((table) => (
                    <td key={table.baseline}>
                      <select
                        class="input"
                        aria-label={`Category of ${level}${table.baseline === null ? "" : ` for baseline ${table.baseline}`}`}
                        aria-invalid={Boolean(faulty) && !categoryIn(table, level)}
                        value={categoryIn(table, level) ?? ""}
                        onChange={(event) =>
                          choose(table, level, event.currentTarget.value as Category)
                        }
                      >
                        <option value="">Choose…</option>
                        {CATEGORIES.map((name) => (
                          <option key={name} value={name}>
                            {name}, {name === "E" ? "none" : CATEGORY_WORDS[name].toLowerCase()}
                          </option>
                        ))}
                      </select>
                    </td>
                  ))}
                </tr>
              ))}
            </tbody>
          </table>
        </div>
      )}
      <Fault message={faulty} />
      {kind === "severity" && (
        <SelectField
          label="Add a table for the baseline"
          help="Without a table, the best level is A and no better than the baseline is E. The rest take the category of their percentage, within B to D."
          options={[["", "Choose…"], ...unlisted.map((level) => [level, level] as const)]}
          value=""
          onChange={add}
        />
      )}
    </div>
  );
}

export function ScaleCard() {
  const { about } = useForm();
  return (
    <Card title="Rating scale">
      <Settings paths={["scale.name", "scale.kind"]} />
      <div class="scale">
        <Setting path="scale.levels" />
        <CategoryTables />
      </div>
      <Settings paths={["ratings.baseline", "ratings.noted"]} />
      <Fault message={about("ratings", true)} />
    </Card>
  );
}
