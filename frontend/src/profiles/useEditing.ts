import { useEffect, useRef, useState } from "preact/hooks";
import { type ApiError, api, ok, type Problem } from "../api/client";
import { useAction } from "../api/hooks";
import type { Profile } from "../case/types";
import { changedPaths, type Path, type Stored, tidied, withValue } from "./draft";

export function versionsOf(profile_id: number): Promise<Stored[]> {
  return ok(
    api.GET("/api/v1/profiles/{profile_id}/versions", { params: { path: { profile_id } } }),
  );
}

/** A relative scale defines its baseline; a severity scale needs it rated. */
function withBaselineToSuit(draft: Profile): Profile {
  const baseline = draft.scale.kind === "relative" ? "defined" : "each_hemisphere";
  return withValue(draft, "ratings.baseline", baseline);
}

/** The draft of a profile, and saving it. With no `stored` versions, the profile is a new one. */
export function useEditing(stored: Stored[], initial: Profile) {
  const [versions, setVersions] = useState(stored);
  // A new `round` starts the fields afresh, since some remember what was typed into them.
  const [{ draft, round }, setForm] = useState({ draft: initial, round: 0 });
  const [problems, setProblems] = useState<Problem[]>([]);
  const [failure, setFailure] = useState<ApiError>();
  const [newer, setNewer] = useState<Stored[]>();
  const [savedVersion, setSavedVersion] = useState<number>();
  const base = versions[0];
  const settings = tidied(draft);
  const changes = changedPaths((base?.settings as Profile | undefined) ?? initial, settings);

  const unsaved = useRef(false);
  unsaved.current = changes.length > 0 && !(savedVersion && !base);
  useEffect(() => {
    addEventListener("beforeunload", (event) => unsaved.current && event.preventDefault());
  }, []);

  function set(path: Path, value: unknown) {
    setForm((last) => {
      const next = withValue(last.draft, path, value);
      return { ...last, draft: path === "scale.kind" ? withBaselineToSuit(next) : next };
    });
    setProblems((last) =>
      last.filter(
        ({ field }) => !`${field}.`.startsWith(`${path}.`) && !path.startsWith(`${field}.`),
      ),
    );
  }

  function load(next: Profile, nextVersions = versions) {
    setForm({ draft: next, round: round + 1 });
    setVersions(nextVersions);
    setProblems([]);
    setFailure(undefined);
    if (nextVersions === newer) setNewer(undefined);
  }

  async function create() {
    const { id } = await ok(api.POST("/api/v1/profiles", { body: settings }));
    setSavedVersion(1);
    unsaved.current = false;
    location.assign(`/profiles/${id}`);
  }

  async function update({ id, version }: Stored) {
    const params = { path: { profile_id: id }, query: { based_on: version } };
    const saved = await ok(api.PUT("/api/v1/profiles/{profile_id}", { params, body: settings }));
    // Only up to the version saved: one that follows it has not been seen in this form.
    const all = await versionsOf(id).catch(() => [saved, ...versions]);
    setVersions(all.filter((other) => other.version <= saved.version));
    // What was typed meanwhile stays; otherwise the form shows the values as they were stored.
    setForm((last) =>
      last.draft === draft ? { ...last, draft: saved.settings as Profile } : last,
    );
    setSavedVersion(saved.version);
  }

  const save = useAction(async () => {
    setProblems([]);
    setFailure(undefined);
    await (base ? update(base) : create()).catch(async (error: ApiError) => {
      if (base && error.about("based_on")) setNewer(await versionsOf(base.id));
      else if (error.problems.some(({ field }) => field)) setProblems(error.problems);
      else setFailure(error);
    });
  });

  return {
    versions,
    draft,
    round,
    settings,
    changes,
    problems,
    newer,
    savedVersion,
    set,
    load,
    save,
    failure: failure ?? save.error,
  };
}
