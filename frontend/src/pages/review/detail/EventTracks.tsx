import type { Stamped, TestResult } from "../../../case/types";
import { formatAmplitude, formatNumber } from "../../../lib/numbers";
import { capitalise } from "../../../lib/words";
import { Mark } from "../../../plot/marks";
import { type TimeAxis, Track, vertical } from "./Track";

const ENTRIES_PX = 38;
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
  const freeFrom = { upper: Number.NEGATIVE_INFINITY, lower: Number.NEGATIVE_INFINITY };
  return (
    <Track name="Ratings" note="Side effects, markers" heightPx={ENTRIES_PX}>
      {entries.map((entry) => {
        const label = labelOf(entry);
        if (label === null || entry.time_s < time.startS || entry.time_s > time.endS) return null;
        const line = entry.kind === "rating" ? "upper" : "lower";
        const [x, y] = [time.x(entry.time_s), line === "upper" ? 10 : 27];
        const widthPx = label.length * LETTER_PX;
        const from = x + 8 + widthPx > time.widthPx ? x - 8 - widthPx : x + 8;
        const fits = from > freeFrom[line];
        freeFrom[line] = Math.max(freeFrom[line], x + 4, fits ? from + widthPx : 0);
        return (
          <g key={entry.id} class={`entry ${entry.kind}`}>
            <title>{label}</title>
            {entry.kind === "rating" ? (
              <Mark by="visual" x={x} y={y} r={4} />
            ) : (
              <rect x={x - 1.5} y={y - 7} width={3} height={ENTRIES_PX} />
            )}
            {fits && (
              <text x={from < x ? x - 8 : from} y={y} text-anchor={from < x ? "end" : "start"}>
                {label}
              </text>
            )}
          </g>
        );
      })}
    </Track>
  );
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
  const lastOff = test.periods.findLast((period, index) => index > 0 && period.amplitude_ma === 0);
  const stayedAway = test.flags.includes("tremor_did_not_return");
  const afterwards =
    test.tremor_return_s !== null
      ? `Off, tremor back in ${formatNumber(test.tremor_return_s, 1)} s`
      : stayedAway
        ? "Off, tremor stayed away"
        : "Off";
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
        const long =
          period === lastOff &&
          test.periods.filter((other, n) => n > 0 && !other.amplitude_ma).length === 1
            ? afterwards
            : [short, ...roles].join(" ");
        const label = [long, short].find((text) => text.length * LETTER_PX + 2 < to - from);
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
