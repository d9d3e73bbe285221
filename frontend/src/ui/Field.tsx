import type { ComponentChildren, Ref } from "preact";
import { useId, useState } from "preact/hooks";
import { parseNumber } from "../lib/numbers";

interface Labelled {
  label: string;
  help?: ComponentChildren;
  error?: string;
  disabled?: boolean;
}

interface Editable<Value> extends Labelled {
  value: Value;
  onChange: (value: Value) => void;
}

export type Option<Value> = readonly [value: Value, label: string];

interface ControlAttributes {
  id: string;
  class: string;
  disabled?: boolean;
  "aria-invalid": boolean;
  "aria-describedby"?: string;
}

/** A label, help and error around any control, which takes the attributes that tie them to it. */
export function Field(
  props: Labelled & { children: (attributes: ControlAttributes) => ComponentChildren },
) {
  const { label, help, error, disabled } = props;
  const id = useId();
  return (
    <div class="field">
      <label for={id}>{label}</label>
      {props.children({
        id,
        class: "input",
        disabled,
        "aria-invalid": Boolean(error),
        "aria-describedby": error || help ? `${id}-about` : undefined,
      })}
      {(error || help) && (
        <div id={`${id}-about`}>
          {error && (
            <p class="field-error" role="alert">
              {error}
            </p>
          )}
          {help && <p class="field-help">{help}</p>}
        </div>
      )}
    </div>
  );
}

interface TextProps extends Editable<string> {
  type?: "text" | "password" | "search" | "date";
  placeholder?: string;
  autocomplete?: string;
  required?: boolean;
  inputRef?: Ref<HTMLInputElement>;
}

export function TextField(props: TextProps) {
  return (
    <Field {...props}>
      {(attributes) => (
        <input
          {...attributes}
          ref={props.inputRef}
          type={(props.type ?? "text") as "text"}
          value={props.value}
          placeholder={props.placeholder}
          required={props.required}
          autocomplete={props.autocomplete ?? "off"}
          onInput={(event) => props.onChange(event.currentTarget.value)}
        />
      )}
    </Field>
  );
}

export function TextArea(props: Editable<string> & { rows?: number }) {
  return (
    <Field {...props}>
      {(attributes) => (
        <textarea
          {...attributes}
          rows={props.rows ?? 3}
          value={props.value}
          onInput={(event) => props.onChange(event.currentTarget.value)}
        />
      )}
    </Field>
  );
}

const NOT_A_NUMBER = "Type a number, such as 1.5 or 1,5.";

/** Takes 1.5 or 1,5. The value is null while the text is no number, and its form will not submit. */
export function NumberField(
  props: Editable<number | null> & { unit?: string; signed?: boolean; required?: boolean },
) {
  const [typed, setTyped] = useState({ text: "", finished: true });
  // What was typed stays as typed, unless the value was changed from outside.
  const text = parseNumber(typed.text) === props.value ? typed.text : String(props.value ?? "");
  const unreadable = text.trim() !== "" && parseNumber(text) === null;
  return (
    <Field {...props} error={unreadable && typed.finished ? NOT_A_NUMBER : props.error}>
      {(attributes) => (
        <div class="with-unit">
          <input
            {...attributes}
            ref={(input) => input?.setCustomValidity(unreadable ? NOT_A_NUMBER : "")}
            type="text"
            // A tablet's number pad has no minus sign.
            inputMode={props.signed ? "text" : "decimal"}
            autocomplete="off"
            required={props.required}
            aria-description={props.unit}
            value={text}
            onInput={({ currentTarget }) => {
              setTyped({ text: currentTarget.value, finished: false });
              props.onChange(parseNumber(currentTarget.value));
            }}
            onBlur={() => setTyped({ text, finished: true })}
          />
          <span aria-hidden="true">{props.unit}</span>
        </div>
      )}
    </Field>
  );
}

type Choosable<Value> = Editable<Value> & { options: readonly Option<Value>[] };

export function SelectField<Value extends string>(props: Choosable<Value>) {
  return (
    <Field {...props}>
      {(attributes) => (
        <select
          {...attributes}
          value={props.value}
          onChange={(event) => props.onChange(event.currentTarget.value as Value)}
        >
          {props.options.map(([value, label]) => (
            <option key={value} value={value}>
              {label}
            </option>
          ))}
        </select>
      )}
    </Field>
  );
}

/** One of a few options, all in view. */
export function ChoiceField<Value extends string>(props: Choosable<Value>) {
  const name = useId();
  return (
    <fieldset class="field" disabled={props.disabled}>
      <legend>{props.label}</legend>
      <div class="segments">
        {props.options.map(([value, label]) => (
          <label key={value} class="button">
            <input
              type="radio"
              name={name}
              checked={value === props.value}
              onChange={() => props.onChange(value)}
            />
            {label}
          </label>
        ))}
      </div>
      {props.error && (
        <p class="field-error" role="alert">
          {props.error}
        </p>
      )}
      {props.help && <p class="field-help">{props.help}</p>}
    </fieldset>
  );
}

export function CheckField(props: Editable<boolean>) {
  return (
    <div>
      <label class="check">
        <input
          type="checkbox"
          checked={props.value}
          disabled={props.disabled}
          onChange={(event) => props.onChange(event.currentTarget.checked)}
        />
        {props.label}
      </label>
      {props.error && (
        <p class="field-error" role="alert">
          {props.error}
        </p>
      )}
      {props.help && <p class="field-help">{props.help}</p>}
    </div>
  );
}

/** A form that calls `onSubmit` in place of loading a page. */
export function Form(props: { onSubmit: () => void; class?: string; children: ComponentChildren }) {
  return (
    <form
      class={props.class ?? "stack"}
      onSubmit={(event) => {
        event.preventDefault();
        props.onSubmit();
      }}
    >
      {props.children}
    </form>
  );
}
