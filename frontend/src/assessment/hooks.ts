import { useEffect, useRef, useState } from "preact/hooks";
import { api, ok } from "../api/client";
import { useLoad } from "../api/hooks";
import type { MeasureKind } from "./types";

/** The measures' labels and units, as the server names them. Empty until they have come. */
export function useMeasureKinds(): MeasureKind[] {
  return useLoad(() => ok(api.GET("/api/v1/assessment/measures"))).data ?? [];
}

/** Calls `tick` at a steady pace. Null stops it. */
export function useInterval(tick: () => void, everyMs: number | null): void {
  const latest = useRef(tick);
  latest.current = tick;
  useEffect(() => {
    if (everyMs === null) return;
    const timer = setInterval(() => latest.current(), everyMs);
    return () => clearInterval(timer);
  }, [everyMs]);
}

/** A tab that is kept in the address, so that a reload comes back to it. */
export function useTab<Name extends string>(names: readonly Name[], usual: Name) {
  const [tab, setTab] = useState(names.find((name) => `#${name}` === location.hash) ?? usual);
  function choose(name: Name) {
    history.replaceState(null, "", `#${name}`);
    setTab(name);
  }
  return [tab, choose] as const;
}
