import { useLayoutEffect, useState } from "preact/hooks";
import { LiveCase } from "./live";
import type { Preview } from "./types";

function useUpdates(live: LiveCase, topic: "state" | "preview"): void {
  const [, setRound] = useState(0);
  useLayoutEffect(() => live.on(topic, () => setRound((round) => round + 1)), [live]);
}

/** Connects once, for the life of the page. */
export function useLiveCase(caseId: string, options?: { everyPlacement: boolean }) {
  const [live] = useState(() => new LiveCase(caseId, options));
  useUpdates(live, "state");
  return { live, state: live.state };
}

/** Renders ten times a second, so it belongs in small components. */
export function usePreview(live: LiveCase): Preview | null {
  useUpdates(live, "preview");
  return live.preview;
}
