import { useState } from "preact/hooks";
import { api, ok } from "../../api/client";
import type { Profile } from "../../case/types";
import { Changes } from "../../profiles/Changes";
import { changedPaths, type Stored } from "../../profiles/draft";
import { Editor } from "../../profiles/Editor";
import { versionsOf } from "../../profiles/useEditing";
import { Button } from "../../ui/Button";
import { Notice } from "../../ui/Notice";

export interface Reading {
  fileName: string;
  settings: Profile;
  /** Those of the stored profile with the file's name, if there is one. */
  versions: Stored[];
}

export async function readProfile(file: File, stored: Stored[]): Promise<Reading> {
  const request = api.POST("/api/v1/profiles/read", {
    body: "",
    bodySerializer: () => file,
    headers: { "Content-Type": "application/toml" },
  });
  const settings = (await ok(request)) as Profile;
  const namesake = stored.find(({ name }) => name.toLowerCase() === settings.name.toLowerCase());
  return {
    fileName: file.name,
    settings: { ...settings, name: namesake?.name ?? settings.name },
    versions: namesake ? await versionsOf(namesake.id) : [],
  };
}

/** A file opens in the form, so that nothing is stored before an admin has seen it. */
export function Imported({ fileName, settings, versions }: Reading) {
  const [apart, setApart] = useState(versions.length === 0);
  const before = versions[0]?.settings as Profile;
  if (apart) {
    return (
      <Editor key="new" versions={[]} initial={settings}>
        <Notice>
          Read from {fileName}. Check it{before && ", give it another name"}, then create the
          profile.
        </Notice>
      </Editor>
    );
  }
  const same = changedPaths(before, settings).length === 0;
  return (
    <Editor versions={versions} initial={settings}>
      <Notice>
        <div class="stack conflict">
          {fileName} has this profile’s name
          {same ? " and settings." : ". Saving makes these changes:"}
          {!same && <Changes before={before} after={settings} />}
          <div>
            <Button onClick={() => setApart(true)}>Make it a separate profile</Button>
          </div>
        </div>
      </Notice>
    </Editor>
  );
}
