import { createContext } from "preact";
import { useContext } from "preact/hooks";
import type { Problem } from "../api/client";
import type { Profile } from "../case/types";
import {
  CheckField,
  ChoiceField,
  NumberField,
  SelectField,
  TextArea,
  TextField,
} from "../ui/Field";
import { type Path, valueAt } from "./draft";
import { SETTINGS } from "./settings";

interface FormState {
  /** As typed: a number is null while its field is empty. */
  draft: Profile;
  set: (path: Path, value: unknown) => void;
  problems: Problem[];
}

export const FormContext = createContext<FormState>(null as never);

/** The server names a field by its key, which beside the field itself is only noise. */
export function besideField({ field, message }: Problem): string {
  if (!field || !message.startsWith(`${field} `)) return message;
  const line = /\.(\d+)$/.exec(field)?.[1];
  return `${line ? `Item ${Number(line) + 1}` : "This"}${message.slice(field.length)}`;
}

export function useForm() {
  const state = useContext(FormContext);
  /** What is wrong with a setting or, unless `exactly`, with anything inside it. */
  const about = (key: string, exactly = false) =>
    state.problems
      .filter(({ field }) => field === key || (!exactly && field?.startsWith(`${key}.`)))
      .map(besideField)
      .join(" ") || undefined;
  return { ...state, about };
}

export function Fault({ message }: { message?: string }) {
  return message ? (
    <p class="field-error" role="alert">
      {message}
    </p>
  ) : null;
}

/** The control that suits a setting. */
export function Setting({
  path,
  disabled,
  rows,
}: {
  path: Path;
  disabled?: boolean;
  rows?: number;
}) {
  const { draft, set, about } = useForm();
  const { label, help, unit, options } = SETTINGS[path];
  const value = valueAt(draft, path);
  const shared = {
    label,
    help,
    disabled,
    error: about(path),
    onChange: (next: unknown) => set(path, next),
  };
  if (unit !== undefined) return <NumberField {...shared} unit={unit} value={value as number} />;
  if (typeof value === "boolean") return <CheckField {...shared} value={value} />;
  if (Array.isArray(value)) {
    const split = (text: string) => set(path, text.split("\n"));
    return (
      <TextArea
        {...shared}
        rows={Math.max(value.length + 1, 5)}
        value={value.join("\n")}
        onChange={split}
      />
    );
  }
  if (rows) return <TextArea {...shared} rows={rows} value={value as string} />;
  if (!options) return <TextField {...shared} value={value as string} />;
  const Choice = options.length > 2 ? SelectField : ChoiceField;
  return <Choice {...shared} options={options} value={value as string} />;
}

export function Settings({ paths }: { paths: Path[] }) {
  return (
    <div class="settings">
      {paths.map((path) => (
        <Setting key={path} path={path} />
      ))}
    </div>
  );
}
