import type { Profile } from "../case/types";
import { changedPaths, valueAt } from "./draft";
import { SETTINGS, valueInWords } from "./settings";

export function Changes({ before, after }: { before: Profile; after: Profile }) {
  return (
    <ul class="changes">
      {changedPaths(before, after).map((path) => (
        <li key={path}>
          {SETTINGS[path].label}: <del>{valueInWords(path, valueAt(before, path))}</del> →{" "}
          <ins>{valueInWords(path, valueAt(after, path))}</ins>
        </li>
      ))}
    </ul>
  );
}
