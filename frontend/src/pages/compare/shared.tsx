import type { Settings } from "../../assessment/Settings";
import type { DbsState, Limb, MeasureKind, MeasureName } from "../../assessment/types";

export interface Shared {
  selection: Settings & { practice: boolean; task?: string; dbs_state?: DbsState; limb?: Limb };
  kinds: MeasureKind[];
  /** The one that is plotted. */
  measure: MeasureName;
  onMeasure: (measure: MeasureName) => void;
}

/** Heads a row of statistics, and plots its measure when pressed. */
export function MeasureHeading({
  name,
  kinds,
  measure,
  onMeasure,
}: Shared & { name: MeasureName }) {
  const kind = kinds.find((one) => one.name === name);
  return (
    <th scope="row">
      <button
        type="button"
        class="measure"
        aria-pressed={name === measure}
        onClick={() => onMeasure(name)}
      >
        {kind?.label}
      </button>{" "}
      <span class="muted small">{kind?.unit}</span>
    </th>
  );
}
