import type { ComponentChildren } from "preact";
import { GeneralError } from "../../accounts/NewPassword";
import type { ApiError } from "../../api/client";
import { useAction } from "../../api/hooks";
import { Button } from "../../ui/Button";
import { Dialog } from "../../ui/Dialog";
import { Form } from "../../ui/Field";

interface Props {
  title: string;
  verb: string;
  danger?: boolean;
  blocked?: boolean;
  action: () => Promise<unknown>;
  onClose: () => void;
  children: (error?: ApiError) => ComponentChildren;
}

/** A form in a dialog, which closes once its action has succeeded. */
export function Confirm({ title, verb, danger, blocked, action, onClose, children }: Props) {
  const { run, busy, error } = useAction(() => action().then(onClose));
  return (
    <Dialog title={title} onClose={onClose}>
      <Form onSubmit={run}>
        {children(error)}
        <GeneralError error={error} />
        <div class="dialog-actions">
          <Button onClick={onClose}>Cancel</Button>
          <Button type="submit" variant={danger ? "danger" : "primary"} disabled={busy || blocked}>
            {verb}
          </Button>
        </div>
      </Form>
    </Dialog>
  );
}
