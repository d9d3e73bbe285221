import { Flag } from "lucide-preact";
import { useEffect, useState } from "preact/hooks";
import { limbLabel, type Run, type Task, taskLabel } from "../../assessment/types";
import type { LiveCase } from "../../case/live";
import { formatDuration } from "../../lib/numbers";
import { Button } from "../../ui/Button";
import { Form, TextField } from "../../ui/Field";
import { playCues } from "./cues";

interface Props {
  live: LiveCase;
  run: Run;
  task?: Task;
  nowS: number;
  editable: boolean;
  onEnd: (discarded: boolean) => void;
}

export function Running({ live, run, task, nowS, editable, onEnd }: Props) {
  const [text, setText] = useState("");
  const [marked, setMarked] = useState("");
  const elapsedS = nowS - run.start_s;
  const isLeadIn = elapsedS < 0;
  const paceHz = task?.pace_hz;
  useEffect(() => {
    if (editable) return playCues(run.start_s - live.nowS(), run.end_s - live.nowS(), paceHz);
  }, [run.id]);

  function mark() {
    live.enter({ kind: "marker", text: text.trim() || null });
    setMarked(`${text.trim() || "Marker"} at ${formatDuration(elapsedS)}`);
    setText("");
  }

  return (
    <>
      <div class="running">
        <div>
          <h2>
            {taskLabel(run)}
            {run.worn_on && `, ${limbLabel(run.worn_on).toLowerCase()}`}
          </h2>
          <p class="prompt">{task?.prompt}</p>
        </div>
        {paceHz && !isLeadIn && (
          <span
            class="beat"
            role="img"
            aria-label={`A beat of ${paceHz} a second`}
            ref={(dot) => {
              // Set once: the beat must keep the phase of the clicks, also after a reload.
              if (dot && !dot.style.animationDelay) dot.style.animationDelay = `${-elapsedS}s`;
            }}
            style={{ animationDuration: `${1 / paceHz}s` }}
          />
        )}
        <p class={`countdown number ${isLeadIn ? "muted" : ""}`} role="timer">
          <small>{isLeadIn ? "Starts in" : "Time left"}</small>
          {isLeadIn ? Math.ceil(-elapsedS) : formatDuration(Math.ceil(run.end_s - nowS))}
        </p>
      </div>
      <progress
        class="meter"
        aria-label="Task"
        max={run.end_s - run.start_s}
        value={Math.max(0, elapsedS)}
      />
      {editable && (
        <Form class="controls" onSubmit={mark}>
          <div class="unlabelled">
            <TextField
              label="Marker text"
              placeholder="What happened (optional)"
              value={text}
              onChange={setText}
            />
          </div>
          <Button type="submit">
            <Flag size={16} /> Marker
          </Button>
          <span class="marked small muted" role="status">
            {marked}
          </span>
          <Button disabled={isLeadIn} onClick={() => onEnd(false)}>
            End now
          </Button>
          <Button variant="quiet" onClick={() => onEnd(true)}>
            Abandon
          </Button>
        </Form>
      )}
    </>
  );
}
