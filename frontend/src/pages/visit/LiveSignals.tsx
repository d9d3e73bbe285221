import { api, ok } from "../../api/client";
import { ColourScale, Spectrogram } from "../../assessment/Spectrogram";
import { limbLabel, type Placement } from "../../assessment/types";
import type { LiveCase } from "../../case/live";
import type { CaseState } from "../../case/state";
import { Trace } from "../../case/Trace";
import { usePolled } from "../../sensors/usePolled";
import { Card } from "../../ui/Layout";

const SPECTROGRAM_S = 30;

export function LiveSignals(props: { live: LiveCase; state: CaseState; placements: Placement[] }) {
  const { live, placements } = props;
  return (
    <Card title="Live" actions={<ColourScale />}>
      {placements.map((placement) => (
        <div key={placement}>
          {placements.length > 1 && <h3>{limbLabel(placement)}</h3>}
          <div class="live-limb">
            <Trace live={live} placement={placement} spanS={8} padding={[8, 44]} />
            <LiveSpectrogram live={live} caseId={props.state.case.id} placement={placement} />
          </div>
        </div>
      ))}
    </Card>
  );
}

function LiveSpectrogram({
  live,
  caseId,
  placement,
}: {
  live: LiveCase;
  caseId: string;
  placement: Placement;
}) {
  const params = { path: { case_id: caseId }, query: { placement } };
  const { data } = usePolled(
    () => ok(api.GET("/api/v1/assessment/recordings/{case_id}/recent", { params })),
    500,
  );
  // The axis follows the clock, so a picture that is not renewed slides out of view.
  const endS = Math.max(SPECTROGRAM_S, Math.ceil(live.nowS() * 2) / 2);
  return (
    <Spectrogram
      label={`Live spectrogram, ${limbLabel(placement)}`}
      picture={data ?? null}
      span={[endS - SPECTROGRAM_S, endS]}
      height={170}
    />
  );
}
