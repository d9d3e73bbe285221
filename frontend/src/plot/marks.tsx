/** The eye's marks are diamonds and the sensor's are circles, on every chart. */
export function Mark(props: {
  by: "visual" | "quantitative";
  x: number;
  y: number;
  r: number;
  class?: string;
}) {
  const { x, y, r } = props;
  const reach = r * 1.25;
  return props.by === "visual" ? (
    <path
      class={props.class}
      d={`M${x} ${y - reach}l${reach} ${reach} ${-reach} ${reach} ${-reach} ${-reach}z`}
    />
  ) : (
    <circle class={props.class} cx={x} cy={y} r={r} />
  );
}

/** The same mark in a line of text. */
export function InlineMark({ by }: { by: "visual" | "quantitative" }) {
  return (
    <svg width={12} height={12} fill={`var(--${by})`} style={{ flex: "none" }} aria-hidden="true">
      <Mark by={by} x={6} y={6} r={4.6} />
    </svg>
  );
}
