import { useState } from "preact/hooks";
import { api, ok } from "../../api/client";
import { useAction } from "../../api/hooks";
import { asOptions, type Visit } from "../../assessment/types";
import { blankVisit, VisitFields } from "../../assessment/VisitFields";
import { Button } from "../../ui/Button";
import { ChoiceField, Form } from "../../ui/Field";
import { Card } from "../../ui/Layout";
import { ErrorNotice } from "../../ui/Notice";

export function NewVisit(props: {
  visits: Visit[];
  protocols: Visit["protocol"][];
  onCancel: () => void;
}) {
  const { protocols } = props;
  const [details, setDetails] = useState(blankVisit);
  const [title, setTitle] = useState(protocols[0]?.title ?? "");
  const create = useAction(async () => {
    const body = { ...details, protocol: title };
    const visit = await ok(api.POST("/api/v1/assessment/visits", { body }));
    location.assign(`/assessment/visits/${visit.case.id}`);
  });
  return (
    <Card title="New visit">
      <Form onSubmit={create.run}>
        <VisitFields
          value={details}
          onChange={setDetails}
          visits={props.visits}
          error={create.error}
        />
        <ChoiceField
          label="Task protocol"
          options={asOptions(protocols.map((protocol) => protocol.title))}
          value={title}
          onChange={setTitle}
          help={protocols.find((protocol) => protocol.title === title)?.description}
        />
        <ErrorNotice error={create.error} />
        <div class="row">
          <Button type="submit" variant="primary" disabled={create.busy}>
            Begin the visit
          </Button>
          <Button variant="quiet" onClick={props.onCancel}>
            Cancel
          </Button>
        </div>
      </Form>
    </Card>
  );
}
