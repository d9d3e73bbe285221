import { useState } from "preact/hooks";
import { NumberField, SelectField } from "../ui/Field";

interface Props {
  label: string;
  /** Negative above the target. */
  value: number | null;
  onChange: (depthMm: number | null) => void;
  required?: boolean;
}

const SIDES = [
  ["above", "above target"],
  ["below", "below target"],
] as const;

/** A distance and a side in words, so that no vendor's sign can be misread. */
export function DepthField({ label, value, onChange, required }: Props) {
  const [side, setSide] = useState<"above" | "below">(value && value > 0 ? "below" : "above");
  const [typedMm, setTypedMm] = useState<number | null>(null);
  const signed = typedMm !== null && typedMm < 0;
  const distanceMm = value === null ? (signed ? typedMm : null) : Math.abs(value);
  function change(mm: number | null, newSide: typeof side) {
    setTypedMm(mm);
    setSide(newSide);
    onChange(mm === null || mm < 0 ? null : newSide === "above" ? 0 - mm : mm);
  }
  return (
    <div class="depth-field">
      <NumberField
        label={label}
        unit="mm"
        required={required}
        value={distanceMm}
        error={signed ? "Leave out the sign, and choose above or below." : undefined}
        onChange={(mm) => change(mm, side)}
      />
      <SelectField
        label="Above or below"
        options={SIDES}
        value={side}
        onChange={(to) => change(distanceMm, to)}
      />
    </div>
  );
}
