import { useLayoutEffect, useMemo, useRef } from "preact/hooks";
import type { Schema } from "../../../api/client";
import { formatNumber } from "../../../lib/numbers";
import { ticksBetween } from "../../../plot/ticks";
import { type TimeAxis, Track, vertical } from "./Track";

const TRACE_PX = 84;
const SPECTROGRAM_PX = 84;
const RANGE_DB = 40;
/** Less than this is drawn small, so that a still sensor's noise never fills the track. */
const LEAST_RANGE_G = 0.02;
/** Dark to light, steadily: the order survives any colour blindness and either theme. */
const RAMP = [
  [10, 14, 24],
  [50, 38, 104],
  [46, 110, 178],
  [82, 198, 196],
  [240, 250, 205],
];

export function TraceTrack(props: {
  name: string;
  trace?: Schema<"TraceView">;
  time: TimeAxis;
  centred?: boolean;
}) {
  const { trace, time } = props;
  const { ticks, lines } = useMemo(() => {
    const channels = Object.entries(trace?.channels_g ?? {});
    const values = channels.flatMap(([, row]) => row).filter((g) => g !== null);
    if (!trace || !values.length) return { ticks: [], lines: [] };
    const [least, most] = [Math.min(...values), Math.max(...values)];
    const middle = props.centred ? 0 : (least + most) / 2;
    const reach = Math.max(most - middle, middle - least, LEAST_RANGE_G);
    const y = vertical(middle - reach, middle + reach, TRACE_PX);
    const path = (row: (number | null)[]) =>
      row
        .map((g, index) =>
          g === null
            ? ""
            : `${row[index - 1] == null ? "M" : "L"}${time.x(trace.time_s[index] ?? 0).toFixed(1)} ${y(g).toFixed(1)}`,
        )
        .join("");
    return {
      ticks: ticksBetween(middle - reach, middle + reach, 5).map((g): [string, number] => [
        String(g).replace("-", "−"),
        y(g),
      ]),
      lines: channels.map(([name, row]) => [name, path(row)] as const),
    };
  }, [trace, time.startS, time.endS, time.widthPx]);
  const key = lines.map(([name]) => (
    <b key={name} class={`channel ${name}`}>
      {name}
    </b>
  ));
  return (
    <Track name={`${props.name}, g`} note={key} heightPx={TRACE_PX} ticks={ticks}>
      {lines.map(([name, path]) => (
        <path key={name} class={`channel ${name}`} d={path} />
      ))}
      {trace?.time_s.length === 0 && (
        <text x={12} y={TRACE_PX / 2}>
          No samples in this span
        </text>
      )}
    </Track>
  );
}

export function SpectrogramTrack({
  picture,
  time,
}: {
  picture?: Schema<"SpectrogramView"> | null;
  time: TimeAxis;
}) {
  const canvas = useRef<HTMLCanvasElement>(null);
  const topDb = useMemo(
    () =>
      Math.ceil(
        Math.max(-40, ...(picture?.power_db.map((column) => Math.max(...(column ?? []))) ?? [])) /
          5,
      ) * 5,
    [picture],
  );
  useLayoutEffect(() => {
    const context = canvas.current?.getContext("2d");
    if (!context || !picture) return;
    const image = context.createImageData(picture.time_s.length, picture.frequency_hz.length);
    picture.power_db.forEach((column, x) => {
      column?.forEach((db, row) => {
        image.data.set(
          colour(1 + (db - topDb) / RANGE_DB),
          4 * ((image.height - 1 - row) * image.width + x),
        );
      });
    });
    context.putImageData(image, 0, 0);
  }, [picture]);
  if (!picture) return <Track name="Spectrogram, Hz" heightPx={SPECTROGRAM_PX} />;

  const { time_s, column_s, frequency_hz } = picture;
  const binHz = frequency_hz[1] ?? 1;
  const y = vertical(-binHz / 2, (frequency_hz.at(-1) ?? 0) + binHz / 2, SPECTROGRAM_PX, 0);
  const left = time.x((time_s[0] ?? 0) - column_s / 2);
  const style = {
    left: `${left}px`,
    width: `${time.x((time_s.at(-1) ?? 0) + column_s / 2) - left}px`,
  };
  const ramp = {
    background: `linear-gradient(to right, ${RAMP.map((rgb) => `rgb(${rgb.join(" ")})`).join()})`,
  };
  return (
    <Track
      name="Spectrogram, Hz"
      note={
        <span class="ramp-key" title="Power density, in dB relative to 1 g²/Hz">
          <span style={ramp} />
          {formatNumber(topDb - RANGE_DB)} to {formatNumber(topDb)} dB
        </span>
      }
      heightPx={SPECTROGRAM_PX}
      ticks={[5, 10, 15].map((hz) => [String(hz), y(hz)])}
      behind={
        <canvas ref={canvas} width={time_s.length} height={frequency_hz.length} style={style} />
      }
    />
  );
}

/** RGBA for a level from 0 to 1. */
function colour(level: number): number[] {
  const place = Math.min(Math.max(level, 0), 0.9999) * (RAMP.length - 1);
  const [from = [], to = []] = RAMP.slice(Math.floor(place));
  return [...from.map((value, index) => value + ((to[index] ?? 0) - value) * (place % 1)), 255];
}
