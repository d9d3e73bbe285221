import { useCallback, useEffect, useRef, useState } from "preact/hooks";
import { type ApiError, asApiError } from "./client";

/** Loads now and whenever `inputs` change. An answer that a newer request overtook is dropped. */
export function useLoad<Data>(load: () => Promise<Data>, inputs: unknown[] = []) {
  const [state, setState] = useState<{ data?: Data; error?: ApiError; loading: boolean }>({
    loading: true,
  });
  const [round, setRound] = useState(0);
  useEffect(() => {
    let wanted = true;
    setState((last) => ({ data: last.data, loading: true }));
    load().then(
      (data) => wanted && setState({ data, loading: false }),
      (error) => wanted && setState({ error: asApiError(error), loading: false }),
    );
    return () => {
      wanted = false;
    };
  }, [round, ...inputs]);
  const reload = useCallback(() => setRound((last) => last + 1), []);
  return { ...state, reload };
}

/** Runs a change, one at a time, and keeps its refusal for the form to show. */
export function useAction<Args extends unknown[]>(action: (...args: Args) => Promise<unknown>) {
  const [state, setState] = useState<{ busy: boolean; error?: ApiError }>({ busy: false });
  const running = useRef(false);
  async function run(...args: Args): Promise<void> {
    if (running.current) return;
    running.current = true;
    setState({ busy: true });
    try {
      await action(...args);
      setState({ busy: false });
    } catch (error) {
      setState({ busy: false, error: asApiError(error) });
    } finally {
      running.current = false;
    }
  }
  return { ...state, run };
}
