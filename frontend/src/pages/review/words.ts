import type { Schema } from "../../api/client";
import type { Profile, TestResult } from "../../case/types";
import { formatAmplitude, formatMa } from "../../lib/numbers";
import { capitalise, depthInWords } from "../../lib/words";

export type Results = Schema<"Results">;
export type Implant = Schema<"ImplantResult">;
export type Place = Schema<"Place">;
export type Flag = TestResult["flags"][number];

/** The two ways to judge the effect. */
export const JUDGES = ["visual", "quantitative"] as const;
export type Judge = (typeof JUDGES)[number];
export const AMPLITUDE_NAME = { visual: "AV", quantitative: "AQ" } as const;
export const JUDGE_NAME = { visual: "By eye (AV)", quantitative: "By sensor (AQ)" } as const;

export const FLAG_WORDS: Record<Flag, string> = {
  no_usable_window: "A step has no IQ",
  earlier_side_effect: "Side effect in an earlier test",
  no_baseline: "No baseline",
  no_gravity: "No gravity in the signal",
  weak_baseline: "Weak baseline",
  borrowed_baseline: "Borrowed baseline",
  within_baseline_range: "Within baseline range",
  methods_disagree: "Methods disagree",
  tremor_did_not_return: "Tremor did not return",
  no_sensor_on_limb: "No sensor on the limb",
  baseline_not_rated: "Baseline not rated",
  rating_without_current: "Rating without current",
  side_effect_without_current: "Side effect without current",
};

export const NO_IQ_WORDS: Record<NonNullable<TestResult["steps"][number]["reason"]>, string> = {
  gap: "Gap",
  frozen: "Frozen",
  clipped: "Clipped",
  movement: "Movement",
  excluded: "Excluded",
  too_short: "Too short",
  no_baseline: "No baseline",
  blinded: "Hidden",
};

export function windowOf(test: TestResult, by: Judge) {
  return {
    effectiveMa: by === "visual" ? test.av_ma : test.aq_ma,
    sizeMa: test[`window_${by}_ma`],
    kind: test[`window_${by}_kind`],
  };
}

/** Without its unit. No window, and one that is not known, are words and never a number. */
export function shortWindow(test: TestResult, by: Judge, blinded: boolean): string {
  const { sizeMa, kind } = windowOf(test, by);
  if (blinded && by === "quantitative") return "hidden";
  if (kind === "unknown") return `no ${AMPLITUDE_NAME[by]}`;
  if (kind === "none") return "none";
  return `${kind === "at_least" ? "≥ " : ""}${formatAmplitude(sizeMa)}`;
}

export function windowInWords(test: TestResult, by: Judge, blinded: boolean): string {
  const { effectiveMa, sizeMa, kind } = windowOf(test, by);
  const name = AMPLITUDE_NAME[by];
  if (blinded && by === "quantitative") return `${name} hidden`;
  if (kind === "unknown") return `no ${name}`;
  const size = `window ${kind === "at_least" ? "at least " : ""}${formatMa(sizeMa)}`;
  return `${name} ${formatMa(effectiveMa)}, ${kind === "none" ? "no window" : size}`;
}

export function sideEffectInWords(item: TestResult["side_effects"][number]): string {
  return `${item.effect} at ${formatMa(item.amplitude_ma)}${item.transient ? " (transient)" : ""}`;
}

export function flagsOf(test: TestResult): Flag[] {
  return [...new Set([...test.notices.map(({ flag }) => flag), ...test.aq_flags])];
}

/** The flags in brief. A side effect that a repeat took out of the results is spelt out. */
export function doubtsOf(test: TestResult): string[] {
  const earlier = test.notices.find(({ flag }) => flag === "earlier_side_effect");
  const brief = (flag: Flag) =>
    flag === earlier?.flag ? earlier.message.replace(/;[^;]*$/, "") : FLAG_WORDS[flag];
  return flagsOf(test).map(brief);
}

/** As this centre reads it from the drive, without the unit. Words always go with it. */
export function signedDepth(depthMm: number, profile: Profile): string {
  const reading = profile.positions.depth_sign === "positive_above" ? -depthMm : depthMm;
  return `${reading > 0 ? "+" : reading < 0 ? "−" : ""}${Math.abs(reading)}`;
}

export function placeInWords({ trajectory, depth_mm }: Place): string {
  return `${capitalise(trajectory)}, ${depthInWords(depth_mm)}`;
}

export function samePlace(a: Place | null | undefined, b: Place | null | undefined): boolean {
  return Boolean(a && b && a.trajectory === b.trajectory && a.depth_mm === b.depth_mm);
}

/** It has a window, but the effect within it is too small for the implant rule. */
export function isFeeble(test: TestResult, by: Judge, implant: Implant | undefined): boolean {
  const isCandidate = implant?.[`${by}_candidates`].some((place) => samePlace(place, test));
  return windowOf(test, by).sizeMa !== null && !isCandidate;
}
