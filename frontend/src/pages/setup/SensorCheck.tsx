import { CircleCheck, TriangleAlert } from "lucide-preact";
import { usePreview } from "../../case/hooks";
import type { LiveCase } from "../../case/live";

import type { CaseState } from "../../case/state";
import { Trace } from "../../case/Trace";
import type { Placement } from "../../case/types";
import { formatNumber, UNKNOWN } from "../../lib/numbers";
import { limbInWords } from "../../lib/words";
import { Card } from "../../ui/Layout";

const TRACE_S = 8;
/** Below this, tremor and its first harmonic are not sampled well. */
const LEAST_RATE_HZ = 45;
/** Beyond this the server raises its alarm. */
const GRAVITY_TOLERANCE_G = 0.15;

interface Props {
  live: LiveCase;
  state: CaseState;
}

export function SensorCheck({ live, state }: Props) {
  const channels = state.status.sensors.flatMap((sensor) =>
    sensor.placements.flatMap((placement) => (placement ? [{ sensor, placement }] : [])),
  );
  return (
    <Card title="Sensor check">
      {channels.length === 0 && (
        <p class="empty">Start the recording to see the rate, gravity and the live trace.</p>
      )}
      {channels.map(({ sensor, placement }) => (
        <div key={placement} class="channel-check">
          <h3>
            {sensor.label} <span class="muted">· {limbInWords(placement)}</span>
          </h3>
          <Figures
            live={live}
            placement={placement}
            rateHz={state.linked && sensor.state === "streaming" ? sensor.rate_hz : null}
          />
          <div class="channel-trace">
            <Trace live={live} placement={placement} spanS={TRACE_S} />
          </div>
        </div>
      ))}
      {channels.length > 0 && (
        <p class="muted small">
          Tap the sensor and watch its trace, to be sure which limb it is on.
        </p>
      )}
    </Card>
  );
}

function Figures(props: { live: LiveCase; placement: Placement; rateHz: number | null }) {
  const { live, placement, rateHz } = props;
  usePreview(live); // its beat refreshes the figures
  const gravityG = live.samplesOf(placement).gravityG(live.nowS());

  const figure = (name: string, text: string | null, good: boolean) => (
    <div>
      <dt>{name}</dt>
      <dd class={text && good ? "good" : "doubtful"}>
        {text ?? UNKNOWN}
        {text &&
          (good ? (
            <CircleCheck size={18} role="img" aria-hidden="false" aria-label="good" />
          ) : (
            <TriangleAlert size={18} />
          ))}
      </dd>
    </div>
  );
  return (
    <dl>
      {figure(
        "Rate",
        rateHz ? `${formatNumber(rateHz, 1)} Hz` : null,
        (rateHz ?? 0) >= LEAST_RATE_HZ,
      )}
      {figure(
        "Gravity",
        gravityG === null ? null : `${formatNumber(gravityG, 2)} g`,
        Math.abs((gravityG ?? 0) - 1) <= GRAVITY_TOLERANCE_G,
      )}
    </dl>
  );
}
