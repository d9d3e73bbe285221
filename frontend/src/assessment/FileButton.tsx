import { Upload } from "lucide-preact";
import "./assessment.css";

export function FileButton(props: {
  label: string;
  onFiles: (files: File[]) => void;
  multiple?: boolean;
  primary?: boolean;
  disabled?: boolean;
}) {
  return (
    <label class={`button file-button ${props.primary ? "primary" : ""}`}>
      <Upload size={18} /> {props.label}
      <input
        type="file"
        multiple={props.multiple}
        disabled={props.disabled}
        onChange={({ currentTarget }) => {
          const files = [...(currentTarget.files ?? [])];
          // Or the same file, once mended, could not be chosen again.
          currentTarget.value = "";
          if (files.length) props.onFiles(files);
        }}
      />
    </label>
  );
}
