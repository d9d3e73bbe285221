import { Check } from "lucide-preact";
import { useState } from "preact/hooks";
import { api, ok, type Schema } from "../../api/client";
import { useAction } from "../../api/hooks";
import { formatNumber } from "../../lib/numbers";
import { formatDateTime } from "../../lib/words";
import { Button } from "../../ui/Button";
import { Card, Page } from "../../ui/Layout";
import { ErrorNotice, Notice } from "../../ui/Notice";
import { type Progress, useSides } from "./useSides";

// The API client widens tuples to arrays.
export type Dated = Omit<Schema<"DatedCalibration">, "calibration"> & {
  calibration: { offset_g: number[]; gain: number[] };
};

export interface Target {
  sensor: Schema<"OfferedSensor">;
  channel: number;
  filed: Dated | null;
}

const CALIBRATION = "/api/v1/sensors/{sensor_id}/calibrations/{channel}";
const SIDES = [0, 1, 2, 3, 4, 5];

export function Calibrate({ target, onDone }: { target: Target; onDone: () => void }) {
  const { sensor, channel } = target;
  const params = { path: { sensor_id: sensor.id, channel } };
  const [attempt, setAttempt] = useState(0);
  const [filed, setFiled] = useState(target.filed);
  const [savedAttempt, setSavedAttempt] = useState<number>();
  const progress = useSides(sensor.id, channel, attempt);
  const { poses_g, reading_g } = progress;
  const save = useAction(async () => {
    setFiled(await ok(api.PUT(CALIBRATION, { params, body: { poses_g } })));
    setSavedAttempt(attempt);
  });
  const remove = useAction(async () => {
    await ok(api.DELETE(CALIBRATION, { params }));
    setFiled(null);
    setSavedAttempt(undefined);
  });
  const complete = poses_g.length === SIDES.length;
  const saved = savedAttempt === attempt;
  return (
    <Page
      title="Calibration"
      lead={[sensor.label, sensor.detail, sensor.channels[channel]?.label].join(" · ")}
      actions={<Button onClick={onDone}>Back to sensors</Button>}
    >
      <Card title={`${poses_g.length} of 6 sides`}>
        <p class="muted">
          Rest the sensor on a table on each of its six sides, in any order. Each side is noted by
          itself after two seconds of stillness.
        </p>
        <ol class="sides">
          {SIDES.map((side) => (
            <li key={side} class={side < poses_g.length ? "noted" : ""}>
              {side < poses_g.length ? <Check size={28} aria-label="Noted" /> : side + 1}
            </li>
          ))}
        </ol>
        {saved ? (
          <Notice tone="good">Saved. It applies to recordings that start from now on.</Notice>
        ) : (
          <Notice tone={progress.message ? "warning" : "info"}>{advice(progress, complete)}</Notice>
        )}
        {complete && <ErrorNotice error={save.error} />}
        <div class="row">
          <Button variant="primary" disabled={!complete || saved || save.busy} onClick={save.run}>
            Save calibration
          </Button>
          <Button onClick={() => setAttempt(attempt + 1)}>Start again</Button>
          {reading_g && (
            <span class="muted reading">
              Uncalibrated x, y, z: {reading_g.map((g) => formatNumber(g, 2)).join(", ")} g
            </span>
          )}
        </div>
      </Card>
      {filed && (
        <Card title="In force" actions={<Button onClick={remove.run}>Remove calibration</Button>}>
          <Filed filed={filed} />
          <ErrorNotice error={remove.error} />
        </Card>
      )}
    </Page>
  );
}

function advice({ message, state, resting }: Progress, complete: boolean): string {
  if (complete) return "All six sides are noted. Save the calibration.";
  if (message) return message;
  if (state !== "streaming") return "Opening the sensor…";
  return resting ? "This side is noted. Turn the sensor onto another." : "Let it lie still…";
}

function Filed({ filed }: { filed: Dated }) {
  const rows = { "Offset, g": filed.calibration.offset_g, Gain: filed.calibration.gain };
  return (
    <>
      <table class="table axes">
        <thead>
          <tr>
            <td />
            {["x", "y", "z"].map((axis) => (
              <th key={axis} class="number">
                {axis}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {Object.entries(rows).map(([name, values]) => (
            <tr key={name}>
              <th scope="row">{name}</th>
              {[0, 1, 2].map((axis) => (
                <td key={axis} class="number">
                  {formatNumber(values[axis], 3)}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
      <p class="muted small">
        Made {formatDateTime(filed.made_at)} by {filed.made_by}.
      </p>
    </>
  );
}
