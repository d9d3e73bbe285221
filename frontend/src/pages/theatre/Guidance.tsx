import { Check, Clock, TriangleAlert } from "lucide-preact";
import { describe } from "../../case/describe";
import { usePreview } from "../../case/hooks";
import type { LiveCase } from "../../case/live";
import { undoable } from "../../case/log";
import { withAmplitude } from "../../case/progress";
import type { CaseState } from "../../case/state";
import type { Stamped, TestDetail } from "../../case/types";
import { formatMa } from "../../lib/numbers";
import { capitalise, shortDepth } from "../../lib/words";
import { advise } from "./advice";
import { cautions } from "./cautions";
import { Hint } from "./Hint";
import { Key } from "./keys";

const UNMEASURED = ["no_signal", "no_sensor_on_limb", "frozen"];

interface Props {
  live: LiveCase;
  state: CaseState;
  detail: TestDetail | undefined;
  /** The browser would not promise to keep the display on. */
  mayDim: boolean;
  historyOpen: boolean;
  onHistory: () => void;
}

/** What to do next, what to doubt, and whether the last entry is saved. */
export function Guidance({ live, state, detail, mayDim, historyOpen, onHistory }: Props) {
  const notices = [
    ...cautions(state, mayDim),
    ...(detail?.test.notices ?? []).map(({ message }) => message),
  ];
  const last = undoable(state.log);
  const waiting = state.unsaved.filter(({ refusal }) => !refusal).length;
  const stuck = state.obstacle || !state.linked;
  return (
    <section class="guidance" aria-label="Guidance">
      <Advice live={live} state={state} detail={detail} />
      {notices.length > 0 ? (
        // biome-ignore lint/a11y/noNoninteractiveTabindex: many flags scroll, also by keyboard
        <ul class="flags" aria-label="Flags" tabIndex={0}>
          {notices.map((message) => (
            <li key={message}>
              <TriangleAlert size={14} />
              {message}
            </li>
          ))}
        </ul>
      ) : (
        state.editable && new URLSearchParams(location.search).has("hint") && <Hint />
      )}
      <Key shortcut="H" class="last-entry" pressed={historyOpen} onPress={onHistory}>
        <span data-testid="last-entry">
          {last ? briefly(withAmplitude(last, state.progress)) : "No entries yet"}
        </span>
        <small class={waiting ? (stuck ? "waiting" : "") : last ? "saved" : ""}>
          {waiting ? <Clock size={13} /> : last && <Check size={13} />}
          <span data-testid="saving">
            {waiting ? (stuck ? `${waiting} waiting` : "Saving") : last && "Saved"}
          </span>
          <i>History</i>
        </small>
      </Key>
    </section>
  );
}

function briefly(entry: Stamped): string {
  if (entry.effect) return `${capitalise(entry.effect)}, ${formatMa(entry.amplitude_ma)}`;
  if (entry.kind !== "position") return describe(entry);
  return `${capitalise(entry.trajectory ?? "")}, ${shortDepth(entry.depth_mm ?? 0).toLowerCase()}`;
}

function Advice({ live, state, detail }: Pick<Props, "live" | "state" | "detail">) {
  const preview = usePreview(live);
  const advice = advise(state.progress, state.profile, detail, live.nowS());
  let { title, action, ring } = advice;
  if (!state.linked) {
    [title, action, ring] = ["Not connected", "Keep entering: entries wait on this device.", null];
  } else if (!state.recording) {
    [title, action, ring] = ["Not recording", "Start the recording to run a test.", null];
  } else if (preview?.reason && UNMEASURED.includes(preview.reason)) {
    [title, action, ring] = [
      "Nothing is being measured",
      "Check the sensor. Ratings still count.",
      null,
    ];
  }
  return (
    <div class="advice">
      <svg class={`ring ${ring === 1 ? "full" : ""}`} viewBox="0 0 48 48" aria-hidden="true">
        <circle cx="24" cy="24" r="21" />
        {ring !== null && (
          <circle
            key={state.progress.startS}
            class="filled"
            cx="24"
            cy="24"
            r="21"
            pathLength="100"
            stroke-dasharray={`${101 * ring} 101`}
            transform="rotate(-90 24 24)"
          />
        )}
        {ring === 1 && <path d="m16 24.5 5.5 5.5 11-12" />}
        {ring === null && <path d="M17 24h14m-6-6 6 6-6 6" />}
      </svg>
      <p role="status" data-testid="advice">
        <strong>{title}</strong> {state.editable && <span>{action}</span>}
      </p>
    </div>
  );
}
