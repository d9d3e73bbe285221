import { LogOut } from "lucide-preact";
import { useState } from "preact/hooks";
import { GeneralError, useNewPassword } from "../../accounts/NewPassword";
import { ROLE_HELP } from "../../accounts/roles";
import { api, ok } from "../../api/client";
import { useAction } from "../../api/hooks";
import { mount } from "../../lib/mount";
import { currentUser } from "../../lib/user";
import { Button } from "../../ui/Button";
import { Form, TextField } from "../../ui/Field";
import { Card, Page } from "../../ui/Layout";
import { ErrorNotice, Notice } from "../../ui/Notice";

function ChangePassword() {
  const [current, setCurrent] = useState("");
  const [done, setDone] = useState(false);
  const password = useNewPassword();
  const change = useAction(async () => {
    setDone(false);
    const body = { current_password: current, password: password.read() };
    await ok(api.PUT("/api/v1/session/password", { body }));
    setCurrent("");
    password.clear();
    setDone(true);
  });
  return (
    <Card title="Change your password">
      <Form onSubmit={change.run}>
        <TextField
          label="Present password"
          type="password"
          autocomplete="current-password"
          required
          value={current}
          onChange={setCurrent}
          error={change.error?.about("current_password")}
        />
        {password.fields("New password", change.error)}
        <GeneralError error={change.error} />
        {done && <Notice tone="good">It is changed, and your other devices are signed out.</Notice>}
        <Button type="submit" variant="primary" disabled={change.busy}>
          Change password
        </Button>
      </Form>
    </Card>
  );
}

function Account() {
  const { name, role } = currentUser();
  const signOut = useAction(async () => {
    const answer = api.DELETE("/api/v1/session");
    await ok(answer).catch((error) => error.status === 401 || Promise.reject(error));
    location.assign("/sign-in");
  });
  const leave = (
    <Button onClick={() => signOut.run()} disabled={signOut.busy}>
      <LogOut size={16} /> Sign out
    </Button>
  );
  return (
    <Page title={name} width="narrow" actions={leave}>
      <p class="muted">{ROLE_HELP[role]} Signing out never stops a recording.</p>
      <ErrorNotice error={signOut.error} />
      <ChangePassword />
    </Page>
  );
}

mount(Account);
