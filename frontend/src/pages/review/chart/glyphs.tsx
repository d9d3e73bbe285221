// The chart's vocabulary. The legend draws with the same pieces.
import { Mark } from "../../../plot/marks";
import type { Judge } from "../words";

interface BarProps {
  by: Judge;
  kind: "bounded" | "at_least" | "none";
  from: number;
  to: number;
  y: number;
  thickness?: number;
  doubtful?: boolean;
}

export function WindowBar({ by, kind, from, to, y, thickness = 6, doubtful }: BarProps) {
  const r = thickness / 2 + 1.7;
  const tip = Math.max(to, from + r + 1);
  return (
    <g class={`window ${by} ${doubtful ? "doubtful" : ""}`} data-kind={kind}>
      {kind !== "none" && (
        <rect
          x={from}
          y={y - thickness / 2}
          width={Math.max(0, (kind === "at_least" ? tip : to) - from)}
          height={thickness}
        />
      )}
      {kind === "at_least" && (
        <path d={`M${tip} ${y - r - 1}l${r + 4} ${r + 1} ${-r - 4} ${r + 1}z`} />
      )}
      <Mark by={by} class="start" x={from} y={y} r={kind === "none" ? r - 0.7 : r} />
    </g>
  );
}

interface CellProps {
  category: string | null;
  /** Without a category: whether the IQ is missing rather than hidden. */
  missing?: boolean;
  x: number;
  y: number;
  width: number;
  height: number;
  text?: string;
}

export function StepCell({ category, missing, x, y, width, height, text }: CellProps) {
  const inset = category ? 0 : 0.5;
  return (
    <g class={`step ${missing ? "missing" : ""}`} data-category={category ?? "none"}>
      <rect
        x={x + inset}
        y={y + inset}
        width={Math.max(1, width - 2 * inset)}
        height={height - 2 * inset}
        rx={1.5}
      />
      {missing && <path d={`M${x + 0.5} ${y + height - 0.5}L${x + width - 0.5} ${y + 0.5}`} />}
      {text && (
        <text x={x + width / 2} y={y + height / 2}>
          {text}
        </text>
      )}
    </g>
  );
}

export function Wall({ x, top, bottom }: { x: number; top: number; bottom: number }) {
  return <rect class="wall" x={x - 1} y={top} width={3.5} height={bottom - top} rx={1} />;
}

export function Transient({ x, y }: { x: number; y: number }) {
  return <path class="transient" d={`M${x} ${y - 4.5}l5 8.5h-10z`} />;
}

/** A window's size. The suggested position's is filled, the runner-up's outlined. */
export function Size(props: {
  by: Judge;
  kind: string;
  rank?: string;
  x: number;
  y: number;
  width: number;
  text: string;
}) {
  const { x, y, width } = props;
  return (
    <g class={`size ${props.by} ${props.rank ?? ""}`} data-kind={props.kind}>
      {props.rank && <rect x={x} y={y - 7} width={width} height={14} rx={7} />}
      <text x={x + width / 2} y={y}>
        {props.text}
      </text>
    </g>
  );
}
