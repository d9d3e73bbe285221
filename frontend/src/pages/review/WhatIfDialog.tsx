import { useState } from "preact/hooks";
import { api, ok } from "../../api/client";
import { useAction } from "../../api/hooks";
import type { CaseState } from "../../case/state";
import { Button } from "../../ui/Button";
import { Dialog } from "../../ui/Dialog";
import { ChoiceField, Form, NumberField } from "../../ui/Field";
import { ErrorNotice } from "../../ui/Notice";
import { changesFrom, type Settings, type WhatIf } from "./whatIf";

const METHODS = [
  ["triaxial", "Triaxial"],
  ["magnitude", "Magnitude"],
] as const;
const NUMBERS = [
  ["window_s", "Window", "s", "1 to 4"],
  ["overlap_percent", "Overlap", "%", "0 to 50"],
  ["detrend_hz", "Detrend cutoff", "Hz", "0.5 to 12"],
  ["low_pass_hz", "Low-pass cutoff", "Hz", "10 to 30"],
] as const;

interface Props {
  state: CaseState;
  whatIf: WhatIf | null;
  onChange: (whatIf: WhatIf | null) => void;
  onClose: () => void;
}

export function WhatIfDialog({ state, whatIf, onChange, onClose }: Props) {
  const own = state.profile.signal;
  const [method, setMethod] = useState(whatIf?.method ?? own.method);
  const [numbers, setNumbers] = useState<Record<(typeof NUMBERS)[number][0], number | null>>({
    ...own,
    ...whatIf,
  });
  // Asked for here first, so that a refused setting is shown beside its field.
  const show = useAction(async () => {
    const query = changesFrom(own, { ...numbers, method } as Settings);
    const path = { case_id: state.case.id };
    if (query) await ok(api.GET("/api/v1/cases/{case_id}/results", { params: { path, query } }));
    onChange(query);
    onClose();
  });
  const besideField = NUMBERS.some(([name]) => show.error?.about(name));
  return (
    <Dialog title="What if" onClose={onClose}>
      <p class="muted">
        See this case under other settings. Its record, report and exports stay as they are.
      </p>
      <Form onSubmit={show.run}>
        <ChoiceField
          label="Method"
          options={METHODS}
          value={method}
          onChange={setMethod}
          help={`On record: ${own.method}`}
        />
        <div class="columns">
          {NUMBERS.map(([name, label, unit, range]) => (
            <NumberField
              key={name}
              label={label}
              unit={unit}
              required
              help={`${range}. On record: ${own[name]}`}
              error={show.error?.about(name)?.replace(name, label)}
              value={numbers[name]}
              onChange={(value) => setNumbers({ ...numbers, [name]: value })}
            />
          ))}
        </div>
        {!besideField && <ErrorNotice error={show.error} />}
        <div class="dialog-actions">
          <Button onClick={onClose}>Cancel</Button>
          <Button type="submit" variant="primary" disabled={show.busy}>
            {show.busy ? "Computing…" : "Show"}
          </Button>
        </div>
      </Form>
    </Dialog>
  );
}
