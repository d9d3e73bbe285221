import { exact } from "../lib/numbers";
import type { Hemisphere } from "../lib/words";
import { ascending, contralateralHand } from "./positions";
import type { Profile, SidePlan } from "./types";

export function profileDepths(profile: Profile): number[] {
  return ascending(
    profile.positions.depths.flatMap(({ from_mm, to_mm, spacing_mm }) => {
      const length = Math.floor(exact((to_mm - from_mm) / spacing_mm)) + 1;
      return Array.from({ length }, (_, index) => exact(from_mm + index * spacing_mm));
    }),
  );
}

export function defaultSide(hemisphere: Hemisphere, profile: Profile): SidePlan {
  return {
    hemisphere,
    limb: contralateralHand(hemisphere),
    trajectories: [...profile.positions.trajectories],
    depths_mm: profileDepths(profile),
  };
}

export function isComplete(plan: readonly SidePlan[]): boolean {
  return plan.every((side) => side.trajectories.length > 0 && side.depths_mm.length > 0);
}
