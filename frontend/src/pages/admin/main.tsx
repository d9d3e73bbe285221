import { useState } from "preact/hooks";
import { mount } from "../../lib/mount";
import { Page } from "../../ui/Layout";
import { Tabs } from "../../ui/Tabs";
import { AuditLog } from "./AuditLog";
import { Cases } from "./Cases";
import { Tokens } from "./Tokens";
import { Users } from "./Users";
import "./admin.css";

const TABS = [
  ["users", "Users"],
  ["tokens", "Tokens"],
  ["audit", "Audit log"],
  ["cases", "Delete a case"],
] as const;
const PANELS = { users: Users, tokens: Tokens, audit: AuditLog, cases: Cases };

function Admin() {
  const [tab, setTab] = useState(
    TABS.find(([name]) => `#${name}` === location.hash)?.[0] ?? "users",
  );
  const Panel = PANELS[tab];
  function choose(next: typeof tab) {
    history.replaceState(null, "", `#${next}`);
    setTab(next);
  }
  return (
    <Page title="Admin">
      <Tabs label="Admin" tabs={TABS} value={tab} onChange={choose}>
        <Panel />
      </Tabs>
    </Page>
  );
}

mount(Admin);
