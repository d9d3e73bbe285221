import type { Stamped, TestResult } from "../../../case/types";
import { formatAmplitude, formatNumber } from "../../../lib/numbers";
import { capitalise } from "../../../lib/words";
import { Mark } from "../../../plot/marks";
import { type TimeAxis, Track, vertical } from "./Track";

const ENTRIES_PX = 38;
const LINES = { upper: 10, lower: 27 };
const CURRENT_PX = 56;
const LETTER_PX = 6.2;
const LONGEST_LABEL = 28;

function labelOf({ kind, rating, effect, transient, text, amplitude_ma }: Stamped): string | null {
  const at = amplitude_ma == null ? "" : ` at ${formatAmplitude(amplitude_ma)} mA`;
  if (kind === "rating") return `${rating}${at}`;
  if (kind === "side_effect")
    return `${capitalise(effect ?? "")}${at}${transient ? " (transient)" : ""}`;
  if (kind !== "marker" && kind !== "note") return null;
  const letters = [...(text ?? "Marker")];
  return letters.length > LONGEST_LABEL
    ? `${letters.slice(0, LONGEST_LABEL).join("")}…`
    : letters.join("");
}

/** Ratings on one line; side effects, markers and notes on another. Crowded labels give way. */
export function EntryTrack({ entries, time }: { entries: Stamped[]; time: TimeAxis }) {
  const shown = entries
    .filter((entry) => entry.time_s >= time.startS && entry.time_s <= time.endS && labelOf(entry))
    .sort((a, b) => weightOf(b) - weightOf(a))
    .map((entry) => ({
      entry,
      x: time.x(entry.time_s),
      y: entry.kind === "rating" ? LINES.upper : LINES.lower,
    }));
  const taken = shown.map(({ x, y }) => ({ y, from: x - 4, to: x + 4 }));
  return (
    <Track name="Ratings" note="Side effects, markers" heightPx={ENTRIES_PX}>
      {shown.map(({ entry, x, y }) => {
        const label = labelOf(entry) ?? "";
        const widthPx = label.length * LETTER_PX;
        const place = [x + 8, x - 8 - widthPx]
          .map((from) => ({ y, from, to: from + widthPx }))
          .find(
            ({ from, to }) =>
              from >= 0 &&
              to <= time.widthPx &&
              !taken.some((other) => other.y === y && other.from < to && other.to > from),
          );
        if (place) taken.push(place);
        return (
          <g key={entry.id} class={`entry ${entry.kind}`}>
            {entry.kind === "rating" ? (
              <Mark by="visual" x={x} y={y} r={4} />
            ) : (
              <rect x={x - 1.5} y={y - 7} width={3} height={ENTRIES_PX} />
            )}
            {place && (
              <text
                x={place.from < x ? x - 8 : x + 8}
                y={y}
                text-anchor={place.from < x ? "end" : "start"}
              >
                {label}
              </text>
            )}
          </g>
        );
      })}
    </Track>
  );
}

/** The side effect that sets the threshold is the last label to give way. */
function weightOf({ kind, transient }: Stamped): number {
  return kind === "side_effect" ? (transient ? 1 : 2) : 0;
}

/** The amplitude staircase. */
export function CurrentTrack({
  test,
  endS,
  time,
}: {
  test: TestResult;
  endS: number;
  time: TimeAxis;
}) {
  const y = vertical(
    0,
    Math.max(0.1, ...test.periods.map((period) => period.amplitude_ma)),
    CURRENT_PX + 16,
    17,
  );
  const waits = test.periods.filter((period, index) => index > 0 && period.amplitude_ma === 0);
  const backIn = `${formatNumber(test.tremor_return_s, 1)} s`;
  const afterwards =
    test.tremor_return_s !== null
      ? [`Off, tremor back in ${backIn}`, `Back in ${backIn}`]
      : test.flags.includes("tremor_did_not_return")
        ? ["Off, tremor stayed away", "Stayed away"]
        : [];
  return (
    <Track name="Current, mA" heightPx={CURRENT_PX}>
      {test.periods.map((period, index) => {
        const { amplitude_ma, start_s, end_s } = period;
        const [from, to] = [
          Math.max(0, time.x(start_s)),
          Math.min(time.widthPx, time.x(end_s ?? endS)),
        ];
        if (to <= from) return null;
        const roles = [
          amplitude_ma === test.av_ma && "AV",
          amplitude_ma === test.aq_ma && "AQ",
        ].filter(Boolean);
        const short = amplitude_ma ? formatAmplitude(amplitude_ma) : index ? "Off" : "Baseline";
        // With several waits, the results do not say which one was timed.
        const long =
          waits.length === 1 && period === waits[0] ? afterwards : [[short, ...roles].join(" ")];
        const label = [...long, short].find((text) => text.length * LETTER_PX < to - from);
        return (
          <g key={start_s} class="period">
            <rect
              x={from}
              y={y(amplitude_ma)}
              width={to - from}
              height={CURRENT_PX - y(amplitude_ma)}
            />
            <path d={`M${from} ${y(amplitude_ma) - 1}H${to}`} />
            <text x={(from + to) / 2} y={y(amplitude_ma) - 9}>
              {label}
            </text>
          </g>
        );
      })}
    </Track>
  );
}
