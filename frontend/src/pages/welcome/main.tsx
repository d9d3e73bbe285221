import { useState } from "preact/hooks";
import { Door } from "../../accounts/Door";
import { GeneralError, useNewPassword } from "../../accounts/NewPassword";
import { api, ok } from "../../api/client";
import { useAction } from "../../api/hooks";
import { mount } from "../../lib/mount";
import { Button } from "../../ui/Button";
import { Form, TextField } from "../../ui/Field";

function Welcome({ code }: { code: string }) {
  const [name, setName] = useState("");
  const password = useNewPassword();
  const create = useAction(async () => {
    const body = { code, name, password: password.read() };
    await ok(api.POST("/api/v1/session/first-admin", { body }));
    location.replace("/");
  });
  return (
    <Door title="Create the admin">
      <p class="muted">
        This first account manages users, profiles and sensors, and can run cases.
      </p>
      <Form onSubmit={create.run}>
        <TextField
          label="Name"
          autocomplete="username"
          help="You sign in with it, and it stands beside what you enter."
          required
          value={name}
          onChange={setName}
          error={create.error?.about("name")}
        />
        {password.fields("Password", create.error)}
        <GeneralError error={create.error} />
        <Button type="submit" variant="primary" disabled={create.busy}>
          Create the admin
        </Button>
      </Form>
    </Door>
  );
}

mount(Welcome);
