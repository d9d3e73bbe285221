import { useEffect, useRef, useState } from "preact/hooks";
import { type ApiError, asApiError } from "./client";

interface Answer<Data> {
  key: string;
  version: unknown;
  data?: Data;
  error?: ApiError;
}

/**
 * Loads what `key` names, and again whenever `version` changes, one request at a time: a slow
 * answer is neither piled upon nor lost. An answer to another key is never given as `data`.
 * A null key loads nothing.
 */
export function useLatest<Data>(key: string | null, version: unknown, load: () => Promise<Data>) {
  const [answer, setAnswer] = useState<Answer<Data> | null>(null);
  const busy = useRef(false);
  const current = answer?.key === key ? answer : null;
  const behind = key !== null && (!current || current.version !== version);
  useEffect(() => {
    if (key === null || !behind || busy.current) return;
    busy.current = true;
    void load()
      .then(
        (data) => ({ data }),
        (error) => ({ error: asApiError(error) }),
      )
      .then((outcome) => {
        busy.current = false;
        setAnswer({ key, version, ...outcome });
      });
  }, [key, version, answer]);
  return {
    data: current?.data,
    error: current?.error,
    /** The last answer, to whichever key. */
    last: answer?.data,
    retry: () => setAnswer(null),
  };
}
