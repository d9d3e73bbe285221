import { Check } from "lucide-preact";
import { useState } from "preact/hooks";
import { DepthField } from "../../case/DepthField";
import { ascending, samePosition } from "../../case/positions";
import { TrajectoryPicker } from "../../case/TrajectoryPicker";
import type { Position, SidePlan } from "../../case/types";
import { capitalise, type Hemisphere, shortDepth } from "../../lib/words";
import { Button } from "../../ui/Button";
import { Form } from "../../ui/Field";
import { Tray } from "./Tray";

interface Props {
  sides: SidePlan[];
  present: Position | null;
  tested: Position[];
  onDone: (position: Position) => void;
  onClose: () => void;
}

/** Any position, planned or not. One that is new joins the map and the order of Next. */
export function PositionTray({ sides, present, tested, onDone, onClose }: Props) {
  const [hemisphere, setHemisphere] = useState<Hemisphere>(
    present?.hemisphere ?? sides[0]?.hemisphere ?? "left",
  );
  const side = sides.find((other) => other.hemisphere === hemisphere);
  const [trajectory, setTrajectory] = useState(
    present?.trajectory ?? side?.trajectories[0] ?? "central",
  );
  const [typedMm, setTypedMm] = useState<number | null>(null);
  const at = (depth_mm: number) => ({ hemisphere, trajectory, depth_mm });

  const tools = sides.map((other) => (
    <Button
      key={other.hemisphere}
      aria-pressed={other === side}
      onClick={() => setHemisphere(other.hemisphere)}
    >
      {capitalise(other.hemisphere)} hemisphere
    </Button>
  ));
  return (
    <Tray title="Go to a position" tall tools={tools} onClose={onClose}>
      <div class="position-picker">
        <div class="stack">
          <h3>{capitalise(trajectory)} trajectory</h3>
          <TrajectoryPicker hemisphere={hemisphere} chosen={[trajectory]} onPick={setTrajectory} />
        </div>
        <div class="stack">
          <h3>Depth in mm from the target</h3>
          <div class="choices">
            {ascending(side?.depths_mm ?? []).map((depthMm) => {
              const done = tested.some((test) => samePosition(test, at(depthMm)));
              return (
                <Button
                  key={depthMm}
                  aria-pressed={samePosition(present, at(depthMm))}
                  onClick={() => onDone(at(depthMm))}
                >
                  {done && <Check size={16} />}
                  {shortDepth(depthMm)}
                  {done && <span class="visually-hidden">, tested</span>}
                </Button>
              );
            })}
          </div>
          <Form class="typed" onSubmit={() => typedMm !== null && onDone(at(typedMm))}>
            <DepthField label="Another depth" value={typedMm} onChange={setTypedMm} />
            <Button type="submit" disabled={typedMm === null}>
              Go there
            </Button>
          </Form>
        </div>
      </div>
    </Tray>
  );
}
