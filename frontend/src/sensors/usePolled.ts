import { useEffect, useRef } from "preact/hooks";
import { useLoad } from "../api/hooks";

/** Loads again and again, for things that change with no word from the server. */
export function usePolled<Data>(
  load: () => Promise<Data>,
  everyMs: number,
  inputs: unknown[] = [],
) {
  const state = useLoad(load, inputs);
  useEffect(() => {
    if (state.loading) return;
    const timer = setTimeout(state.reload, everyMs);
    return () => clearTimeout(timer);
  }, [state.loading, state.data, state.error]);
  // A failure stays in view during the next attempt.
  const error = useRef(state.error);
  if (!state.loading) error.current = state.error;
  return { ...state, error: error.current };
}
