import type { DbsState, Limb, Protocol, Run, Task } from "../../assessment/types";

export interface Step {
  task: Task;
  /** Set where the protocol prescribes one. */
  dbsState: DbsState | null;
}

export function stepsOf({ tasks, dbs_states }: Pick<Protocol, "tasks" | "dbs_states">): Step[] {
  const states = dbs_states.length ? dbs_states : [null];
  return states.flatMap((dbsState) => tasks.map((task) => ({ task, dbsState })));
}

export function isRunOf(run: Run, { task, dbsState }: Step): boolean {
  return !run.discarded && run.task === task.name && (!dbsState || run.dbs_state === dbsState);
}

/**
 * The limbs that a step still lacks. A sensor that moves from limb to limb needs a run on each;
 * with a sensor on every limb, one run does.
 */
export function missingLimbs(step: Step, runs: Run[], movingOver: Limb[]): (Limb | null)[] {
  const done = runs.filter((run) => isRunOf(run, step));
  if (movingOver.length === 0) return done.length ? [] : [null];
  return movingOver.filter((limb) => !done.some((run) => run.worn_on === limb));
}

/**
 * What to do next. The sensor stays where it is for as long as it can, but the DBS state, which
 * takes minutes to settle, changes last.
 */
export function nextUp(steps: Step[], runs: Run[], movingOver: Limb[], wornOn: Limb | null) {
  const open = steps
    .map((step, index) => ({ index, step, missing: missingLimbs(step, runs, movingOver) }))
    .filter(({ missing }) => missing.length > 0);
  const lastState = runs.findLast((run) => !run.discarded)?.dbs_state;
  const state = open.some(({ step }) => step.dbsState === lastState)
    ? lastState
    : open[0]?.step.dbsState;
  const inState = open.filter(({ step }) => step.dbsState === state);
  const here = inState.find(({ missing }) => missing.includes(wornOn));
  if (here) return { index: here.index, wornOn };
  return inState[0] ? { index: inState[0].index, wornOn: inState[0].missing[0] ?? null } : null;
}
