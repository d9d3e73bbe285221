import { useState } from "preact/hooks";
import { api, ok } from "../../api/client";
import { useLoad } from "../../api/hooks";
import { useMeasureKinds, useTab } from "../../assessment/hooks";
import { SettingsPanel, USUAL_SETTINGS } from "../../assessment/Settings";
import {
  asOptions,
  DBS_STATES,
  type DbsState,
  groupsOf,
  isPractice,
  LIMB_OPTIONS,
  type Limb,
  type MeasureName,
  tasksOf,
} from "../../assessment/types";
import { mount } from "../../lib/mount";
import { CheckField, SelectField } from "../../ui/Field";
import { Empty, Page } from "../../ui/Layout";
import { ErrorNotice, Notice } from "../../ui/Notice";
import { Tabs } from "../../ui/Tabs";
import { Groups } from "./Groups";
import { Scores } from "./Scores";
import "../../assessment/assessment.css";
import "./compare.css";

const TABS = [
  ["scores", "Against the score"],
  ["groups", "Against a control group"],
] as const;

function Compare() {
  const { data, error } = useLoad(() => ok(api.GET("/api/v1/assessment/visits")));
  const kinds = useMeasureKinds();
  const [tab, setTab] = useTab(["scores", "groups"], "scores");
  const [settings, setSettings] = useState(USUAL_SETTINGS);
  const [measure, setMeasure] = useState<MeasureName>("band_energy_g2");
  const [practice, setPractice] = useState(false);
  const [task, setTask] = useState("");
  const [dbsState, setDbsState] = useState<DbsState | "">("");
  const [limb, setLimb] = useState<Limb | "">("");
  const [chosen, setChosen] = useState({ only: "", group: "", control: "" });
  const visits = (data ?? []).filter((visit) => isPractice(visit) === practice);
  const groups = groupsOf(visits);
  const known = (name: string) => (groups.includes(name) ? name : "");
  const control = known(chosen.control);
  const group = known(chosen.group) || (groups.find((name) => name !== control) ?? "");
  const selection = {
    ...settings,
    practice,
    task: task || undefined,
    dbs_state: dbsState || undefined,
    limb: limb || undefined,
  };
  const shared = { selection, kinds, measure, onMeasure: setMeasure };
  const groupField = (name: keyof typeof chosen, label: string, value: string, none?: string) => (
    <SelectField
      label={label}
      options={[...(none ? [["", none] as const] : []), ...asOptions(groups)]}
      value={value}
      onChange={(to) => setChosen({ ...chosen, [name]: to })}
    />
  );
  return (
    <Page
      title="Compare visits"
      lead="Exploratory statistics, with no correction for multiple tests."
    >
      <ErrorNotice error={error} />
      <Tabs label="Comparison" tabs={TABS} value={tab} onChange={setTab}>
        <div class="card">
          <div class="filters">
            {tab === "scores" && groupField("only", "Group", known(chosen.only), "All")}
            {tab === "groups" && groupField("control", "Control group", control, "Choose…")}
            {tab === "groups" && groupField("group", "Group", group)}
            <SelectField
              label="Task"
              options={[["", "All"], ...asOptions(tasksOf(visits))]}
              value={task}
              onChange={setTask}
            />
            <SelectField<DbsState | "">
              label="DBS"
              options={[["", "All"], ...DBS_STATES]}
              value={dbsState}
              onChange={setDbsState}
            />
            <SelectField<Limb | "">
              label="Limb"
              options={[["", "All"], ...LIMB_OPTIONS]}
              value={limb}
              onChange={setLimb}
            />
          </div>
          <SettingsPanel value={settings} onChange={setSettings} />
          {data?.some(isPractice) && (
            <CheckField
              label="Simulated and replayed visits instead"
              value={practice}
              onChange={(wanted) => {
                setPractice(wanted);
                setTask("");
              }}
            />
          )}
        </div>
        {practice && (
          <Notice tone="warning">
            These visits are simulated or replayed. They say nothing about patients.
          </Notice>
        )}
        {data && tab === "scores" && <Scores {...shared} group={known(chosen.only)} />}
        {data &&
          tab === "groups" &&
          (group && control ? (
            <Groups {...shared} group={group} control={control} />
          ) : (
            <div class="card">
              <Empty
                title={groups.length > 1 ? "Choose the control group" : "This takes two groups"}
              >
                Controls are your own recordings: Stillhand ships no norms. A visit’s group is set
                in its details.
              </Empty>
            </div>
          ))}
      </Tabs>
    </Page>
  );
}

mount(Compare);
