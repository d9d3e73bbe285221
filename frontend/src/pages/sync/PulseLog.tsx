import { useState } from "preact/hooks";
import type { Schema } from "../../api/client";
import { UNKNOWN } from "../../lib/numbers";
import { capitalise } from "../../lib/words";
import { Badge } from "../../ui/Badge";
import { Button } from "../../ui/Button";
import { Card } from "../../ui/Layout";
import { formatInstant } from "./words";

const CAUSES = {
  test_start: "Test starts",
  test_end: "Test ends",
  next_test: "Next test starts",
  marker: "Marker",
  check: "Test pulse",
  trigger: "Trigger input",
};
const TONES = { sent: "good", received: "info", withheld: "warning", failed: "danger" } as const;
const OUTCOMES = ["sent", "received", "withheld", "failed"] as const;

export function PulseLog({ pulses }: { pulses: Schema<"Pulse">[] }) {
  const [showsAll, setShowsAll] = useState(false);
  const shown = showsAll ? pulses : pulses.filter(({ reason }) => reason);
  const totals = OUTCOMES.map((outcome) => {
    const total = pulses.filter((pulse) => pulse.outcome === outcome).length;
    return (
      total > 0 && (
        <Badge key={outcome} tone={TONES[outcome]}>
          {total} {outcome}
        </Badge>
      )
    );
  });
  return (
    <Card title="Pulse log" actions={totals}>
      {pulses.length === 0 && (
        <p class="muted">
          This case sent no pulses. A record can still be aligned on its stimulation onsets.
        </p>
      )}
      {shown.length > 0 && (
        <table class="table sync-table">
          <thead>
            <tr>
              <th>Signal</th>
              <th>For</th>
              <th class="number">Case time</th>
              <th>Output</th>
              <th>Outcome</th>
            </tr>
          </thead>
          <tbody>
            {shown.map((pulse) => (
              <tr key={`${pulse.signal} ${pulse.logged_at}`}>
                <td>{pulse.signal}</td>
                <td>{CAUSES[pulse.cause]}</td>
                <td class="number">
                  {pulse.time_s == null ? UNKNOWN : formatInstant(pulse.time_s)}
                </td>
                <td>{pulse.output}</td>
                <td>
                  {capitalise(pulse.outcome)}
                  {pulse.reason && <span class="muted">. {pulse.reason}</span>}
                </td>
              </tr>
            ))}
          </tbody>
        </table>
      )}
      {shown.length < pulses.length && (
        <div class="row">
          <Button onClick={() => setShowsAll(true)}>Show every pulse</Button>
        </div>
      )}
    </Card>
  );
}
