import type { Profile } from "../../case/types";

const SETTINGS = [
  ["method", "method", ""],
  ["window_s", "window", " s"],
  ["overlap_percent", "overlap", " %"],
  ["detrend_hz", "detrend", " Hz"],
  ["low_pass_hz", "low-pass", " Hz"],
] as const;

export type Settings = Pick<Profile["signal"], (typeof SETTINGS)[number][0]>;
/** Only the settings that differ from the case's own. */
export type WhatIf = Partial<Settings>;

/** Null if nothing differs. */
export function changesFrom(own: Settings, tried: Settings): WhatIf | null {
  const changed = SETTINGS.filter(([name]) => tried[name] !== own[name]);
  return changed.length ? Object.fromEntries(changed.map(([name]) => [name, tried[name]])) : null;
}

export function changesInWords(own: Settings, whatIf: WhatIf): string {
  return SETTINGS.filter(([name]) => name in whatIf)
    .map(([name, label, unit]) => `${label} ${whatIf[name]}${unit} instead of ${own[name]}${unit}`)
    .join(", ");
}
