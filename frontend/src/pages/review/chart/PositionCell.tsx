import { Check, TriangleAlert } from "lucide-preact";
import type { TestResult } from "../../../case/types";
import { formatMa, formatNumber } from "../../../lib/numbers";
import { capitalise } from "../../../lib/words";
import {
  AMPLITUDE_NAME,
  FLAG_WORDS,
  flagsOf,
  type Implant,
  JUDGES,
  type Judge,
  NO_IQ_WORDS,
  type Place,
  placeInWords,
  samePlace,
  shortWindow,
  sideEffectInWords,
  windowInWords,
  windowOf,
} from "../words";
import { type Frame, NUMBERS_PX } from "./frame";
import { Size, StepCell, Transient, Wall, WindowBar } from "./glyphs";
import { ROW_PX, stepCells } from "./layout";

/** Pixels from the middle of the row. */
const LANES = {
  compact: { visual: -11, quantitative: 3, strip: 10, stripHeight: 6, thickness: 6 },
  roomy: { visual: -16, quantitative: -1, strip: 8, stripHeight: 14, thickness: 8 },
};

interface Props {
  place: Place;
  test: TestResult | undefined;
  planned: boolean;
  /** The electrode is here now. */
  present: boolean;
  implant: Implant | undefined;
  blinded: boolean;
  frame: Frame;
  heightPx: number;
}

export function PositionCell(props: Props) {
  const { place, test, implant, present, frame, heightPx } = props;
  const chosen = samePlace(implant?.chosen, place);
  const suggested = JUDGES.filter((by) => samePlace(implant?.[by], place));
  const states = [chosen && "chosen", present && "present", ...suggested.map((by) => `by-${by}`)];
  const classes = ["position", ...states].filter(Boolean).join(" ");
  const style = { width: `${frame.columnPx}px` };
  const tick = chosen && <Check class="tick" size={14} strokeWidth={3.5} />;
  if (!test?.steps.length && !test?.side_effects.length && !test?.ratings.length) {
    const words = test ? "baseline only" : present ? "electrode here" : "not tested";
    const content = (
      <>
        {tick}
        {(props.planned || present || chosen || test) && <span>{words}</span>}
      </>
    );
    return test ? (
      <a
        class={`${classes} untested`}
        style={style}
        href={`#${test.id}`}
        aria-label={`${placeInWords(place)}: ${words}`}
      >
        {content}
      </a>
    ) : (
      <div class={`${classes} untested`} style={style}>
        {content}
      </div>
    );
  }
  const flags = flagsOf(test);
  const facts = [
    ...JUDGES.map((by) => windowInWords(test, by, props.blinded)),
    ...test.side_effects.map(sideEffectInWords),
    ...flags.map((flag) => FLAG_WORDS[flag]),
    ...suggested.map((by) => `suggested by ${AMPLITUDE_NAME[by]}`),
    ...(chosen ? ["chosen"] : []),
    ...(present ? ["electrode here"] : []),
  ];
  const steps = test.steps.map(
    ({ amplitude_ma, iq, reason }) =>
      `${formatMa(amplitude_ma)}: ${reason ? NO_IQ_WORDS[reason] : `IQ ${formatNumber(iq)}`}`,
  );
  return (
    <a
      class={classes}
      style={style}
      href={`#${test.id}`}
      aria-label={`${placeInWords(place)}: ${facts.join("; ")}`}
      title={[placeInWords(place), ...facts.map(capitalise), "", ...steps].join("\n")}
    >
      <svg class="glyphs" width={frame.columnPx} height={heightPx} aria-hidden="true">
        <Marks {...props} test={test} />
      </svg>
      {tick}
      {flags.length > 0 && <TriangleAlert class="flag" size={14} />}
    </a>
  );
}

function Marks({ test, implant, blinded, frame, heightPx }: Props & { test: TestResult }) {
  const { x } = frame;
  const roomy = heightPx >= ROW_PX.roomy;
  const lanes = roomy ? LANES.roomy : LANES.compact;
  const amplitudesMa = test.steps.map((step) => step.amplitude_ma);
  const cells = stepCells(amplitudesMa, frame.stepMa);
  const highestMa = Math.max(0, ...amplitudesMa);
  const thresholdMa = test.side_effect_ma;
  const rankOf = (by: Judge) =>
    samePlace(implant?.[by], test)
      ? "first"
      : samePlace(implant?.[`${by}_runner_up`], test)
        ? "second"
        : undefined;
  // Names start beyond every mark of the two bars' lanes.
  const lastMarkMa = Math.max(thresholdMa ?? highestMa, test.av_ma ?? 0, test.aq_ma ?? 0);
  const namesX =
    x(lastMarkMa) +
    (thresholdMa === null
      ? 13
      : lastMarkMa > thresholdMa || [test.av_ma, test.aq_ma].includes(thresholdMa)
        ? 9
        : 7);
  const names = (transient: boolean) => {
    const found = test.side_effects
      .filter((item) => item.transient === transient)
      .toSorted((a, b) => a.amplitude_ma - b.amplitude_ma);
    const labels = [...new Set(found.map(({ effect }) => frame.labels.get(effect)))];
    const fits = !frame.shortened || namesX + 26 * labels.length < frame.columnPx - NUMBERS_PX;
    return fits || labels.length < 2 ? labels.join(", ") : `${labels[0]}+`;
  };
  return (
    <g transform={`translate(0 ${Math.floor(heightPx / 2)})`}>
      {test.steps.map(({ amplitude_ma, category, iq, reason }, index) => {
        const [from = 0, to = 0] = cells[index]?.map((ma) => Math.round(x(ma))) ?? [];
        const legible = roomy && to - from >= 22 && iq !== null;
        return (
          <StepCell
            key={amplitude_ma}
            category={category}
            missing={!category && reason !== "blinded"}
            x={from}
            y={lanes.strip}
            width={to - from - 1}
            height={lanes.stripHeight}
            text={legible ? formatNumber(iq) : undefined}
          />
        );
      })}
      {thresholdMa !== null && (
        <Wall x={x(thresholdMa)} top={lanes.visual - 5} bottom={lanes.strip - 1} />
      )}
      {JUDGES.map((by) => {
        const { effectiveMa, kind } = windowOf(test, by);
        return (
          <g key={by}>
            {kind !== "unknown" && effectiveMa !== null && (
              <WindowBar
                by={by}
                kind={kind}
                from={x(effectiveMa)}
                to={x(thresholdMa ?? highestMa)}
                y={lanes[by]}
                thickness={lanes.thickness}
                doubtful={by === "quantitative" && test.aq_flags.length > 0}
              />
            )}
            <Size
              by={by}
              kind={kind}
              rank={rankOf(by)}
              x={frame.columnPx - NUMBERS_PX}
              y={lanes[by] + (roomy ? 2 : 1) + (by === "visual" ? 2 : 3)}
              width={NUMBERS_PX - 8}
              text={shortWindow(test, by, blinded)}
            />
          </g>
        );
      })}
      {test.side_effects.map(
        ({ transient, amplitude_ma, event_id }) =>
          transient && (
            <Transient
              key={event_id}
              x={x(amplitude_ma)}
              y={(lanes.visual + lanes.quantitative) / 2}
            />
          ),
      )}
      <text class="effect" x={namesX} y={lanes.visual + 1}>
        {names(false)}
      </text>
      {names(true) && (
        <text class="effect passing" x={namesX} y={lanes.quantitative}>
          ({names(true)})
        </text>
      )}
    </g>
  );
}
