import { useState } from "preact/hooks";
import { api, ok } from "../../api/client";
import { mount } from "../../lib/mount";
import { PhonePairing } from "../../sensors/PhonePairing";
import { usePolled } from "../../sensors/usePolled";
import { SyncOutputs } from "../../sync/SyncOutputs";
import { Card, Page } from "../../ui/Layout";
import { ErrorNotice } from "../../ui/Notice";
import { AddSensor } from "./AddSensor";
import { Calibrate, type Target } from "./Calibrate";
import { Forwarding } from "./Forwarding";
import { SensorTable } from "./SensorTable";
import "./sensors.css";

function Sensors({ role }: { role: string }) {
  const { data, error, reload } = usePolled(
    () =>
      Promise.all([ok(api.GET("/api/v1/sensors")), ok(api.GET("/api/v1/sensors/calibrations"))]),
    2000,
  );
  const [target, setTarget] = useState<Target>();
  const isAdmin = role === "admin";
  if (target) {
    return (
      <Calibrate
        target={target}
        onDone={() => {
          setTarget(undefined);
          reload();
        }}
      />
    );
  }
  return (
    <Page title="Sensors" lead="What a case can record from. A USB sensor appears once plugged in.">
      <ErrorNotice error={error} />
      {data && (
        <SensorTable
          sensors={data[0]}
          calibrations={data[1]}
          isAdmin={isAdmin}
          onCalibrate={setTarget}
          onChange={reload}
        />
      )}
      <div class="sensor-cards">
        {isAdmin && <AddSensor onAdded={reload} />}
        <div class="stack">
          {role !== "viewer" && (
            <Card title="Phone">
              <PhonePairing />
            </Card>
          )}
          <Forwarding isAdmin={isAdmin} />
        </div>
      </div>
      <SyncOutputs isAdmin={isAdmin} />
    </Page>
  );
}

mount(Sensors);
