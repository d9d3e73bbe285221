import { Crosshair } from "lucide-preact";
import type { Position, Profile, SidePlan, Trajectory } from "../../../case/types";
import { capitalise } from "../../../lib/words";
import { type Results, samePlace, signedDepth } from "../words";
import { type Frame, GUTTER_PX, NUMBERS_PX } from "./frame";
import { PositionCell } from "./PositionCell";
import "./chart.css";

interface Props {
  side: SidePlan;
  results: Results;
  profile: Profile;
  frame: Frame;
  present: Position | null;
}

/** One hemisphere: its trajectories side by side, on one depth axis. */
export function WindowChart(props: Props) {
  const { trajectories } = props.side;
  const { perBand } = props.frame;
  const starts = trajectories.map((_, index) => index).filter((index) => index % perBand === 0);
  return (
    <div class="window-chart">
      {starts.map((start) => (
        <Band key={start} {...props} trajectories={trajectories.slice(start, start + perBand)} />
      ))}
    </div>
  );
}

function Band({
  side,
  results,
  profile,
  frame,
  present,
  trajectories,
}: Props & { trajectories: Trajectory[] }) {
  const { axis, columnPx, ticksMa, x } = frame;
  const { hemisphere } = side;
  const tests = results.tests.filter((test) => test.hemisphere === hemisphere);
  const implant = results.implant.find((item) => item.hemisphere === hemisphere);
  const gutter = { width: `${GUTTER_PX}px` };
  const widthPx = GUTTER_PX + trajectories.length * columnPx;
  return (
    <div style={{ width: `${widthPx}px` }}>
      <div class="heads">
        <p style={gutter}>
          Depth, mm
          {!axis.toScale && (
            <>
              <br />
              not to scale
            </>
          )}
        </p>
        {trajectories.map((trajectory) => (
          <div key={trajectory} style={{ width: `${columnPx}px` }}>
            <h3 style={{ paddingLeft: `${x(0) - 4}px` }}>{capitalise(trajectory)}</h3>
            <svg width={columnPx} height={16} aria-hidden="true">
              {ticksMa.map((ma) => (
                <text key={ma} x={x(ma)} y={11}>
                  {ma}
                </text>
              ))}
              <text class="unit" x={x(ticksMa.at(-1) ?? 0) + 7} y={11}>
                mA
              </text>
              <text x={columnPx - NUMBERS_PX / 2 - 4} y={11}>
                Window
              </text>
            </svg>
          </div>
        ))}
      </div>
      <div class="rows" style={{ height: `${axis.heightPx}px` }}>
        <svg class="rules" width={widthPx} height={axis.heightPx} aria-hidden="true">
          {trajectories.map((trajectory, index) => (
            <g key={trajectory} transform={`translate(${GUTTER_PX + index * columnPx} 0)`}>
              <path class="edge" d={`M0.5 0v${axis.heightPx}`} />
              <path
                d={ticksMa.map((ma) => `M${Math.round(x(ma)) + 0.5} 0v${axis.heightPx}`).join("")}
              />
            </g>
          ))}
        </svg>
        {axis.rows.map(({ depthMm, throughMm, topPx, heightPx }) => (
          <div
            key={depthMm}
            class={`depth-row ${depthMm === 0 ? "target" : ""}`}
            style={{ top: `${topPx}px`, height: `${heightPx}px` }}
          >
            <p class="depth" style={gutter}>
              <Depth depthMm={depthMm} throughMm={throughMm} profile={profile} />
            </p>
            {trajectories.map((trajectory) => {
              const place = { trajectory, depth_mm: depthMm };
              return (
                <PositionCell
                  key={trajectory}
                  place={place}
                  test={tests.find((test) => samePlace(test, place))}
                  planned={side.depths_mm.some(
                    (mm) => mm >= depthMm && mm <= (throughMm ?? depthMm),
                  )}
                  present={present?.hemisphere === hemisphere && samePlace(present, place)}
                  implant={implant}
                  blinded={results.blinded}
                  frame={frame}
                  heightPx={heightPx}
                />
              );
            })}
          </div>
        ))}
      </div>
    </div>
  );
}

function Depth({
  depthMm,
  throughMm,
  profile,
}: {
  depthMm: number;
  throughMm?: number;
  profile: Profile;
}) {
  const side = depthMm < 0 ? "above" : "below";
  if (throughMm !== undefined) {
    return (
      <span class="folded">
        {Math.abs(depthMm)} to {Math.abs(throughMm)} {side}
      </span>
    );
  }
  return (
    <>
      <strong>{signedDepth(depthMm, profile)}</strong>{" "}
      {depthMm === 0 ? (
        <span>
          Target <Crosshair size={13} />
        </span>
      ) : (
        <span>{side}</span>
      )}
    </>
  );
}
