import type { ComponentChildren } from "preact";
import type { ApiError } from "../api/client";
import type { Hemisphere } from "../lib/words";
import { ChoiceField, Field, TextField } from "../ui/Field";
import { Card } from "../ui/Layout";
import { defaultSide } from "./plan";
import { SidePlanner } from "./SidePlanner";
import type { Case, Profile } from "./types";
import "./case-form.css";

export type Details = Pick<Case, "pseudonym" | "diagnosis" | "target" | "plan">;

const ORDERS = [
  ["left right", "Left, then right"],
  ["right left", "Right, then left"],
  ["left", "Left only"],
  ["right", "Right only"],
] as const;
const DIAGNOSES = ["Essential tremor", "Parkinson's disease", "Dystonic tremor", "Holmes tremor"];
const TARGETS = ["VIM", "STN", "GPi", "PSA", "cZi"];

interface Props {
  details: Details;
  profile: Profile;
  onChange: (details: Details) => void;
  error?: ApiError;
  /** The profile's field: a choice for a new case, fixed afterwards. */
  children: ComponentChildren;
}

/** The fields of a case and its plan, for a new case and for a running one. */
export function CaseFields({ details, profile, onChange, error, children }: Props) {
  const change = (fields: Partial<Details>) => onChange({ ...details, ...fields });
  const { plan } = details;
  const suggesting = (label: string, name: "diagnosis" | "target", suggestions: string[]) => (
    <Field label={label} error={error?.about(name)}>
      {(attributes) => (
        <>
          <input
            {...attributes}
            list={name}
            autocomplete="off"
            value={details[name]}
            onInput={(event) => change({ [name]: event.currentTarget.value })}
          />
          <datalist id={name}>
            {suggestions.map((text) => (
              <option key={text} value={text} />
            ))}
          </datalist>
        </>
      )}
    </Field>
  );
  function reorder(order: string) {
    const sideOf = (hemisphere: Hemisphere) =>
      plan.find((side) => side.hemisphere === hemisphere) ?? defaultSide(hemisphere, profile);
    change({ plan: (order.split(" ") as Hemisphere[]).map(sideOf) });
  }
  return (
    <>
      <Card title="Case">
        <div class="columns">
          <TextField
            label="Pseudonym"
            help="A code, never the patient’s name."
            required
            value={details.pseudonym}
            error={error?.about("pseudonym")}
            onChange={(pseudonym) => change({ pseudonym })}
          />
          {suggesting("Diagnosis", "diagnosis", DIAGNOSES)}
          {suggesting("Target", "target", TARGETS)}
          {children}
        </div>
        <ChoiceField<string>
          label="Hemispheres"
          options={ORDERS}
          value={plan.map((side) => side.hemisphere).join(" ")}
          onChange={reorder}
        />
      </Card>
      <div class="sides">
        {plan.map((side) => (
          <SidePlanner
            key={side.hemisphere}
            side={side}
            profile={profile}
            onChange={(changed) =>
              change({ plan: plan.map((other) => (other === side ? changed : other)) })
            }
          />
        ))}
      </div>
    </>
  );
}
