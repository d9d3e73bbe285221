import { useLayoutEffect, useRef } from "preact/hooks";
import uPlot from "uplot";
import "uplot/dist/uPlot.min.css";
import "./plot.css";
import { token, useTheme } from "../lib/theme";

export type PlotOptions = Omit<uPlot.Options, "width" | "height">;

interface Props {
  /** What the plot shows, for those who cannot see it. */
  label: string;
  /** Called again when the theme or `inputs` change, so it may read colours with `token`. */
  options: () => PlotOptions;
  inputs?: unknown[];
  data: uPlot.AlignedData;
  /** In pixels. Without it the plot fills its parent. */
  height?: number;
  /** Hands over each new uPlot, for drawing faster than Preact renders. */
  onCreate?: (plot: uPlot) => void;
}

/** A uPlot that follows its box and the theme. */
export function Plot({ label, options, inputs = [], data, height, onCreate }: Props) {
  const box = useRef<HTMLDivElement>(null);
  const plot = useRef<uPlot | null>(null);
  const theme = useTheme();

  useLayoutEffect(() => {
    const element = box.current;
    if (!element) return;
    const size = () => ({ width: element.clientWidth, height: element.clientHeight });
    const created = new uPlot({ legend: { show: false }, ...options(), ...size() }, data, element);
    plot.current = created;
    onCreate?.(created);
    const observer = new ResizeObserver(() => created.setSize(size()));
    observer.observe(element);
    document.fonts.ready.then(() => plot.current === created && created.redraw(false, true));
    return () => {
      plot.current = null;
      observer.disconnect();
      created.destroy();
    };
  }, [theme, ...inputs]);

  useLayoutEffect(() => plot.current?.setData(data), [data]);

  const style = height ? { height: `${height}px`, flex: "none" } : undefined;
  return <div ref={box} class="plot" style={style} role="img" aria-label={label} />;
}

/** An axis in the colours and type of the theme. */
export function axis(overrides: uPlot.Axis = {}): uPlot.Axis {
  const font = `12px ${token("font")}`;
  return {
    stroke: token("muted"),
    font,
    labelFont: font,
    labelSize: 18,
    grid: { stroke: token("line"), width: 1 },
    ticks: { show: false },
    ...overrides,
  };
}
