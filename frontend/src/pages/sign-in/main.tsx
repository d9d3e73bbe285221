import { useEffect, useRef, useState } from "preact/hooks";
import { Door } from "../../accounts/Door";
import { api, ok } from "../../api/client";
import { useAction } from "../../api/hooks";
import { mount } from "../../lib/mount";
import { Button } from "../../ui/Button";
import { Form, TextField } from "../../ui/Field";
import { ErrorNotice, Notice } from "../../ui/Notice";

function SignIn({ next, has_users }: { next: string; has_users: boolean }) {
  const [name, setName] = useState("");
  const [password, setPassword] = useState("");
  const first = useRef<HTMLInputElement>(null);
  useEffect(() => first.current?.focus(), []);
  const signIn = useAction(async () => {
    await ok(api.POST("/api/v1/session", { body: { name, password } }));
    location.replace(next + location.hash);
  });
  if (!has_users) {
    return (
      <Door title="No account exists yet">
        <Notice>
          Open the one-time link that Stillhand printed when it started. If the link is lost or
          used, start Stillhand again for a new one.
        </Notice>
      </Door>
    );
  }
  return (
    <Door title="Sign in">
      <Form onSubmit={signIn.run}>
        <TextField
          label="Name"
          autocomplete="username"
          required
          inputRef={first}
          value={name}
          onChange={setName}
        />
        <TextField
          label="Password"
          type="password"
          autocomplete="current-password"
          required
          value={password}
          onChange={setPassword}
        />
        <ErrorNotice error={signIn.error} />
        <Button type="submit" variant="primary" disabled={signIn.busy}>
          Sign in
        </Button>
        <p class="muted small">An admin can set a new password for you.</p>
      </Form>
    </Door>
  );
}

mount(SignIn);
