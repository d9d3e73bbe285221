import { expect, test } from "vitest";
import type { Limb, Run } from "../../assessment/types";
import { nextUp, stepsOf } from "./steps";

const task = (name: string) => ({ name, prompt: "", duration_s: 30 });
const steps = stepsOf({ tasks: [task("Rest"), task("Posture")], dbs_states: ["on", "off"] });

function walk(movingOver: Limb[]): string[] {
  const runs: Run[] = [];
  for (
    let next = nextUp(steps, runs, movingOver, null);
    next;
    next = nextUp(steps, runs, movingOver, next.wornOn)
  ) {
    const step = steps[next.index];
    runs.push({ task: step?.task.name, dbs_state: step?.dbsState, worn_on: next.wornOn } as Run);
  }
  return runs.map((run) => `${run.dbs_state} ${run.task} ${run.worn_on?.[0] ?? "both"}`);
}

test("with a sensor on each hand, every task is done once in each state", () => {
  expect(walk([])).toEqual([
    "on Rest both",
    "on Posture both",
    "off Rest both",
    "off Posture both",
  ]);
});

test("one sensor changes hands once in each DBS state", () => {
  expect(walk(["left_hand", "right_hand"])).toEqual([
    "on Rest l",
    "on Posture l",
    "on Rest r",
    "on Posture r",
    "off Rest r",
    "off Posture r",
    "off Rest l",
    "off Posture l",
  ]);
});

test("a discarded run leaves its step to be done", () => {
  const run = { task: "Rest", dbs_state: "on", worn_on: null, discarded: true } as Run;
  expect(nextUp(steps, [run], [], null)?.index).toBe(0);
});
