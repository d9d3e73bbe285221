import { capitalise, type Hemisphere } from "../lib/words";
import type { Trajectory } from "./types";
import "./trajectories.css";

/** The left hemisphere's holes from above, with the nose up. */
const HOLES: [Trajectory, string][][] = [
  [
    ["anterolateral", "AL"],
    ["anterior", "A"],
    ["anteromedial", "AM"],
  ],
  [
    ["lateral", "L"],
    ["central", "C"],
    ["medial", "M"],
  ],
  [
    ["posterolateral", "PL"],
    ["posterior", "P"],
    ["posteromedial", "PM"],
  ],
];

export function initials(trajectory: Trajectory): string {
  return HOLES.flat().find(([name]) => name === trajectory)?.[1] ?? "";
}

export function isDiagonal(trajectory: Trajectory): boolean {
  return initials(trajectory).length === 2;
}

interface Props {
  hemisphere: Hemisphere;
  chosen: readonly Trajectory[];
  onPick: (trajectory: Trajectory) => void;
  holes?: 5 | 9;
}

export function TrajectoryPicker({ hemisphere, chosen, onPick, holes = 9 }: Props) {
  const rows = hemisphere === "left" ? HOLES : HOLES.map((row) => row.toReversed());
  const sides = hemisphere === "left" ? ["Lateral", "Medial"] : ["Medial", "Lateral"];
  return (
    <fieldset class="holes" aria-label={`Trajectories in the ${hemisphere} hemisphere`}>
      <span class="front">Anterior</span>
      <span class="side left">{sides[0]}</span>
      <span class="side right">{sides[1]}</span>
      <div>
        {rows.flat().map(([name, letters]) =>
          holes === 5 && isDiagonal(name) ? (
            <span key={name} />
          ) : (
            <button
              key={name}
              type="button"
              aria-label={`${letters}, ${name}`}
              title={capitalise(name)}
              aria-pressed={chosen.includes(name)}
              onClick={() => onPick(name)}
            >
              {letters}
            </button>
          ),
        )}
      </div>
    </fieldset>
  );
}
