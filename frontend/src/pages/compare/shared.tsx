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
  return (
    <th scope="row">
      <button
        type="button"
        class="measure"
        aria-pressed={name === measure}
        onClick={() => onMeasure(name)}
      >
        {kinds.find((kind) => kind.name === name)?.label}
      </button>
    </th>
  );
}
