import { useState } from "preact/hooks";
import { ApiError } from "../api/client";
import { TextField } from "../ui/Field";
import { ErrorNotice } from "../ui/Notice";

/** A password typed twice. `read` refuses two that differ, as the server would refuse a field. */
export function useNewPassword() {
  const [first, setFirst] = useState("");
  const [second, setSecond] = useState("");
  return {
    read(): string {
      const message = "The two passwords differ. Type them again.";
      if (first !== second) throw new ApiError(message, 422, [{ field: "again", message }]);
      return first;
    },
    clear() {
      setFirst("");
      setSecond("");
    },
    fields: (label: string, error?: ApiError) => (
      <>
        <TextField
          label={label}
          type="password"
          autocomplete="new-password"
          help="At least 10 characters. A few words will do."
          required
          value={first}
          onChange={setFirst}
          error={error?.about("password")}
        />
        <TextField
          label="Type it again"
          type="password"
          autocomplete="new-password"
          required
          value={second}
          onChange={setSecond}
          error={error?.about("again")}
        />
      </>
    ),
  };
}

/** A refusal that belongs to no one field. */
export function GeneralError({ error }: { error?: ApiError }) {
  return error?.problems.some((problem) => problem.field) ? null : <ErrorNotice error={error} />;
}
