import { api, ok } from "../../api/client";
import { useLoad } from "../../api/hooks";
import type { Profile } from "../../case/types";
import { mount } from "../../lib/mount";
import { Editor } from "../../profiles/Editor";
import { versionsOf } from "../../profiles/useEditing";
import { Page } from "../../ui/Layout";
import { ErrorNotice } from "../../ui/Notice";

async function opened(profileId: string) {
  const versions = await versionsOf(Number(profileId));
  return { versions, initial: versions[0]?.settings as Profile };
}

/** A new profile starts from the one to copy, or else from the standard one. */
async function begun() {
  const all = await ok(api.GET("/api/v1/profiles", { params: { query: { with_archived: true } } }));
  const copied = all.find(
    ({ id }) => String(id) === new URLSearchParams(location.search).get("copy"),
  );
  const settings = (copied ?? all.find(({ name }) => name === "standard"))?.settings as Profile;
  const naming = copied ? { name: `${copied.name} copy` } : { name: "", description: "" };
  return { versions: [], initial: { ...settings, ...naming } };
}

function ProfilePage({ profile_id }: { profile_id?: string }) {
  const { data, error } = useLoad(() => (profile_id ? opened(profile_id) : begun()));
  if (data) return <Editor {...data} />;
  return (
    <Page title="Profile">
      <ErrorNotice error={error} />
    </Page>
  );
}

mount(ProfilePage);
