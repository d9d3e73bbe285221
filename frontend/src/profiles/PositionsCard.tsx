import { Plus, X } from "lucide-preact";
import { useState } from "preact/hooks";
import { DepthField } from "../case/DepthField";
import { TrajectoryPicker } from "../case/TrajectoryPicker";
import type { Profile, Trajectory } from "../case/types";
import { Button } from "../ui/Button";
import { NumberField } from "../ui/Field";
import { Card } from "../ui/Layout";
import { Fault, Setting, useForm } from "./form";

const MAX_RANGES = 10;

function DepthRanges() {
  const { draft, set, about } = useForm();
  const { depths } = draft.positions;
  // A depth field remembers its side, so the rows start afresh once one is removed.
  const [removals, setRemovals] = useState(0);
  const replace = (next: unknown[]) => set("positions.depths", next);
  const last = depths.at(-1);
  function remove(gone: Profile["positions"]["depths"][number]) {
    replace(depths.filter((range) => range !== gone));
    setRemovals(removals + 1);
  }
  return (
    <>
      {depths.map((range, index) => {
        const key = `positions.depths.${index}`;
        const change = (name: string) => (mm: number | null) =>
          replace(depths.with(index, { ...range, [name]: mm }));
        return (
          <fieldset
            key={`${removals} ${key}`}
            class="depth-range"
            aria-label={`Depth range ${index + 1}`}
          >
            <div>
              <DepthField label="From" value={range.from_mm} onChange={change("from_mm")} />
              <Fault message={about(`${key}.from_mm`)} />
            </div>
            <div>
              <DepthField label="To" value={range.to_mm} onChange={change("to_mm")} />
              <Fault message={about(`${key}.to_mm`)} />
            </div>
            <NumberField
              label="Spacing"
              unit="mm"
              value={range.spacing_mm}
              onChange={change("spacing_mm")}
              error={about(`${key}.spacing_mm`)}
            />
            <Button
              variant="quiet"
              aria-label="Remove this range"
              disabled={depths.length === 1}
              onClick={() => remove(range)}
            >
              <X size={16} />
            </Button>
          </fieldset>
        );
      })}
      <div class="row">
        <Button
          disabled={depths.length >= MAX_RANGES}
          onClick={() => replace([...depths, { ...last, from_mm: last?.to_mm }])}
        >
          <Plus size={16} /> Add a depth range
        </Button>
        <span class="field-help">Each range has its own spacing.</span>
      </div>
    </>
  );
}

export function PositionsCard() {
  const { draft, set, about } = useForm();
  const chosen = draft.positions.trajectories;
  const toggle = (name: Trajectory) =>
    set(
      "positions.trajectories",
      chosen.includes(name) ? chosen.filter((other) => other !== name) : [...chosen, name],
    );
  return (
    <Card title="Positions">
      <div class="positions">
        <TrajectoryPicker hemisphere="left" chosen={chosen} onPick={toggle} />
        <div class="stack">
          <p class="muted">
            A new case plans these trajectories and depths in both hemispheres, in the order picked.
            The team can change its plan at any time.
          </p>
          <Fault
            message={
              about("positions.trajectories") && "No trajectory is chosen. Pick at least one."
            }
          />
          <Setting path="positions.depth_sign" />
        </div>
      </div>
      <DepthRanges />
    </Card>
  );
}
